' The screen is kept in memory even when the output is plain text.
ON ERROR GOTO Refused
CLS
COLOR 30, 1
LOCATE 3, 5: PRINT "Hi";
COLOR 7, 0
found = SCREEN(3, 6): colours = SCREEN(3, 6, 1)
LOCATE 5, 1: PRINT found; colours; SCREEN(1, 1)

VIEW PRINT 10 TO 11
PRINT "a": PRINT "b": PRINT "c";
top$ = CHR$(SCREEN(10, 1)) + CHR$(SCREEN(11, 1)): row = CSRLIN
PRINT " "; top$; row
LOCATE 9, 1
CLS 2
PRINT SCREEN(3, 5); SCREEN(11, 1); CSRLIN
VIEW PRINT

' Video memory is the same cells.
DEF SEG = &HB800
POKE 160 * 19, 65: POKE 160 * 19 + 1, 78
PRINT SCREEN(20, 1); SCREEN(20, 1, 1); PEEK(160 * 2 + 8)
PCOPY 0, 1
SCREEN , , 1, 0
PRINT SCREEN(20, 1); PEEK(4096 + 160 * 19)
SCREEN 0, 0, 0, 0

WIDTH 40, 50
LOCATE 50, 40
LOCATE 1, 41
LOCATE 1, 1
DEF SEG = 0
PRINT PEEK(&H44A); PEEK(&H484)
WIDTH 80, 25
KEY 1, "go" + CHR$(13)
KEY ON
PRINT CHR$(SCREEN(25, 1)); CHR$(SCREEN(25, 2))
KEY 11, "x"
SCREEN 0, , 8
END

Refused: PRINT "error"; ERR: RESUME NEXT
