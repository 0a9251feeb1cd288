' A harbour at dusk, in SCREEN 12.
DEFINT A-Z
CONST Horizon = 300, Night = 0, Sun = 11, Sea = 12, Glint = 13, Brick = 14, White = 15
DIM Gull(200)

SCREEN 12
FOR band = 1 TO 10
    Mix band, 6 + 5 * band + band \ 2, 6 + band * band \ 3, 24 + band - band * band \ 7
NEXT
Mix Night, 2, 2, 7: Mix Sun, 63, 58, 36: Mix Sea, 6, 11, 24: Mix Glint, 14, 20, 36: Mix Brick, 48, 10, 10

' One gull is drawn, and kept as a sprite.
CIRCLE (8, 10), 8, White, .3, 2.4: CIRCLE (24, 10), 8, White, .7, 2.8
GET (0, 0)-(32, 10), Gull

FOR band = 1 TO 10
    LINE (0, 30 * band - 30)-STEP(639, 29), band, BF
    IF band > 1 THEN LINE (0, 30 * band - 33)-STEP(639, 0), band, , &HAAAA
NEXT
FOR star = 1 TO 60: PSET (RND * 639, RND * RND * 150), White: NEXT
CIRCLE (200, 275), 60, Sun: PAINT STEP(0, 0), Sun

LINE (0, Horizon)-(639, 479), Sea, BF
FOR y = Horizon + 3 TO 440 STEP 5
    reach = 70 - (y - Horizon) \ 3 + RND * 20
    LINE (RND * 560, y + 2)-STEP(40 + RND * 60, 0), Glint, , &HFF3F
    LINE (190 - reach + RND * 20, y)-STEP(2 * reach, 0), Sun - (y - Horizon) \ 36
NEXT

' The headland and its light.
DRAW "C0 BM639,250 M570,262 M500,268 M455,300 M420,345 M470,362 M639,385 M639,250 BM600,300 P0,0"
DRAW "C15 BM530,266 M540,130 R30 M580,266 L50 BM555,200 P15,15"
FOR y = 150 TO 230 STEP 40
    FOR row = y TO y + 19
        LINE (540 - (row - 130) / 13.6, row)-(570 + (row - 130) / 13.6, row), Brick
    NEXT
NEXT
LINE (534, 126)-(576, 130), Night, BF: LINE (543, 104)-(567, 125), Sun, BF: LINE (543, 104)-(567, 125), Night, B
DRAW "C0 BM537,104 E18 F18 L36 BM555,98 P0,0"
FOR ray = -3 TO 3: LINE (541, 114)-STEP(-230, 9 * ray), Sun, , &H8888: NEXT

Boat 330, 375, 8: Boat 70, 330, 4
PUT (90, 150), Gull, OR: PUT (140, 128), Gull, OR: PUT (290, 190), Gull, OR

LINE (0, 448)-(639, 479), Night, BF
COLOR Sun: LOCATE 29, 3: PRINT "THE HARBOUR LIGHT";
COLOR White: LOCATE 29, 38: PRINT "LINE "; CHR$(249); " CIRCLE "; CHR$(249); " PAINT "; CHR$(249); " DRAW "; CHR$(249); " GET "; CHR$(249); " PUT";

SUB Boat (x, y, size)
    PSET (x, y), Night
    DRAW "S" + STR$(size) + "C0 L22 F7 R30 E7 L22 NU48 BD3 P0,0"
    DRAW "C15 BM+2,-6 U44 M+20,+44 L20 BE3 P15,15 BM-7,+3 U34 M-16,+34 R16 BH2 P15,15 S4"
END SUB

SUB Mix (colour, red, green, blue)
    PALETTE colour, red + 256 * green + 65536 * blue
END SUB
