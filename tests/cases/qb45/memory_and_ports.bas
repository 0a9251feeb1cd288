'$INCLUDE: 'QB.BI'
TYPE Pair
    tag AS STRING * 2
    count AS INTEGER
END TYPE
DEFINT A-Z
DIM saved(3), loaded(3), pairs(1 TO 2) AS Pair, regs AS RegType, code(10)
ON ERROR GOTO Refused

number = 258: word$ = "cat"
POKE VARPTR(number) + 1, 2
POKE SADD(word$), ASC("b")
PRINT number; PEEK(VARPTR(number)); word$
DEF SEG = VARSEG(pairs(1))
POKE VARPTR(pairs(2).count), 7
PRINT VARPTR(pairs(2).count); pairs(2).count

saved(1) = -2: saved(3) = 1000
DEF SEG = VARSEG(saved(0)): BSAVE "words.bin", VARPTR(saved(1)), 6
DEF SEG = VARSEG(loaded(0)): BLOAD "words.bin", 0
PRINT loaded(0); loaded(1); loaded(2); loaded(3)
BLOAD "absent.bin"
POKE 70000, 0

' The BIOS scrolls a box, asked by an interrupt and then by machine code.
CLS
PRINT "one": PRINT "two": PRINT "three"
regs.ax = &H601: regs.bx = &H700: regs.cx = 0: regs.dx = &H24F
CALL Interrupt(&H10, regs, regs)
first$ = CHR$(SCREEN(1, 2))
DEF SEG = VARSEG(code(0))
FOR i = 0 TO 10: READ byte: POKE i, byte: NEXT
DATA &HB8, 1, 6, &HBA, &H4F, 2, &HB7, 7, &HCD, &H10, &HCB
CALL Absolute(0)
PRINT first$; CHR$(SCREEN(1, 2))
CALL Interrupt(&H21, regs, regs)
CALL Absolute(1)

SCREEN 13
DEF SEG = &HA000
POKE 320& * 150 + 7, 200: PSET (1, 199), 44
PRINT POINT(7, 150); PEEK(320& * 199 + 1)
OUT &H3C8, 200: OUT &H3C9, 1: OUT &H3C9, 2: OUT &H3C9, 3
PALETTE 201, 4 + 256 * 5 + 65536 * 6
OUT &H3C7, 200
FOR i = 1 TO 6: PRINT INP(&H3C9); : NEXT: PRINT
WAIT &H3DA, 8: WAIT &H3DA, 8, 8
PRINT INP(&H300)
WAIT &H300, 1, 1

SCREEN 12
OUT &H3C4, 2: OUT &H3C5, 5
POKE 80 * 400, &H40
PRINT POINT(0, 400); POINT(1, 400)
END

Refused: PRINT "error"; ERR: RESUME NEXT
