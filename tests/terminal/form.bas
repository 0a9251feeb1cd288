COLOR 14, 1: CLS
LOCATE 2, 10: PRINT CHR$(201); STRING$(3, 205); CHR$(187); CHR$(1)
VIEW PRINT 5 TO 6
FOR n = 1 TO 4: PRINT "line"; n: NEXT
VIEW PRINT
LOCATE 10, 1: LINE INPUT "Name: "; who$
PRINT "["; who$; "]"
ON KEY(1) GOSUB Help: KEY(1) ON
PRINT "keys:";
DO
    DO: k$ = INKEY$: LOOP WHILE k$ = ""
    PRINT STR$(LEN(k$) * 1000 + ASC(RIGHT$(k$, 1)));
LOOP UNTIL k$ = CHR$(27)
PRINT " dozing"
SLEEP
PRINT "woken by "; INKEY$
END

Help: PRINT " help"; : RETURN
