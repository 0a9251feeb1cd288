DIM marks(2) AS INTEGER
COMMON total AS LONG, marks() AS INTEGER, title$
ON ERROR GOTO Refused
private = private + 1
PRINT "main"; total; private
IF total > 0 THEN RUN 100
total = 5: marks(2) = 9: title$ = "Sums"
OPEN "log.txt" FOR OUTPUT AS #1
name$ = "nowhere"
CHAIN name$
GOSUB Leave
PRINT "not reached"

100 PRINT "from 100"; total; FREEFILE
RETURN

Leave: Report
Refused: PRINT "error"; ERR: RESUME NEXT

SUB Report
    CHAIN "C:\APPS\SECOND.EXE"
END SUB
