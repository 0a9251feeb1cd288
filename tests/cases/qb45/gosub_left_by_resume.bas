' RESUME with a label leaves the GOSUB pending, so the RETURN at 40 still has somewhere to go.
10 ON ERROR GOTO 200
20 GOSUB 100
30 PRINT "back": END
40 PRINT "resumed": RETURN
100 ERROR 99
110 RETURN
200 PRINT ERR; ERL: RESUME 40
