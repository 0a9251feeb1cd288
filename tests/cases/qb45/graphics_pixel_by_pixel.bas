DEFINT A-Z
DIM tile(40), mask(3) AS LONG
ON ERROR GOTO Refused
SCREEN 12
LINE (0, 0)-(6, 2), 1
LINE (8, 0)-STEP(3, 3), 2, B
LINE (13, 0)-(15, 1), 3, BF
LINE (0, 4)-(15, 4), 4, , &HCCCC
LINE -STEP(0, 1), 5
Show "lines", 15, 5

CIRCLE (4, 4), 4, 1
PAINT (4, 4), 2, 1
CIRCLE (14, 4), 4, 3, -.0001, -1.5708
CIRCLE (24, 4), 4, 4, , , .5
Show "circles", 28, 8

side$ = "R3": down = 2
DRAW "BM1,0 C5 X" + VARPTR$(side$) + "D=" + VARPTR$(down) + "L3 U2 BF1 P6,5 BM8,3 A1 NR3 A0 S8 C7 E1 M+1,+1"
Show "draw", 13, 3

LINE (0, 0)-(2, 1), 3, BF: PSET (0, 0), 12
GET (0, 0)-(2, 1), tile
PUT (4, 0), tile, PSET: PUT (8, 0), tile, PRESET: PUT (12, 0), tile: PUT (13, 0), tile(0), XOR
Show "sprites", 15, 1
PRINT tile(0); tile(1); HEX$(tile(2)); " "; HEX$(tile(3))
PUT (638, 0), tile
GET (0, 0)-(50, 50), tile
CLS

VIEW (2, 1)-(7, 3), 1, 2
LINE (-5, 1)-(50, 1), 4
outside = POINT(6, 0)
WINDOW (0, 0)-(10, 4)
PSET (10, 4), 7
x = PMAP(10, 0): y = PMAP(0, 1): own = POINT(2)
WINDOW: VIEW
Show "view", 9, 4
PRINT outside; x; y; own

SCREEN 1
LINE (0, 0)-(9, 3), 3, B
PAINT (1, 1), CHR$(&H1B) + CHR$(&H55), 3
Show "tiles", 9, 3
PRINT "T";
Show "", 7, 7

SCREEN 7, , 1, 0
PSET (0, 0), 9
SCREEN , , 0
before = POINT(0, 0): PCOPY 1, 0: after = POINT(0, 0)
PRINT before; after
END

Refused: PRINT "error"; ERR: RESUME NEXT

SUB Show (title$, right, bottom)
    FOR y = 0 TO bottom
        FOR x = 0 TO right
            picture$ = picture$ + MID$(".123456789ABCDEF", POINT(x, y) + 1, 1)
        NEXT
        picture$ = picture$ + CHR$(13)
    NEXT
    PRINT title$
    FOR y = 0 TO bottom
        PRINT MID$(picture$, y * (right + 2) + 1, right + 1)
    NEXT
    CLS
END SUB
