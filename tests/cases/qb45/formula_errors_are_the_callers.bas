' Rule: an error in a one-line DEF FN is an error of the statement that called it.
10 DEF FNHalf (x) = FNShare(x) / 2
20 DEF FNShare (x) = 60 / x
30 ON ERROR GOTO 100
40 PRINT FNHalf(d)
50 END
100 PRINT ERR; ERL: d = 3: RESUME
