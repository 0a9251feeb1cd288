DEFINT A-Z
ON ERROR GOTO Refused
FOR mode = -1 TO 14
    failed = 0
    SCREEN mode
    IF mode > 0 AND failed = 0 THEN
        x = 0: y = 0
        WHILE POINT(x, 0) >= 0: x = x + 1: WEND
        WHILE POINT(0, y) >= 0: y = y + 1: WEND
        PSET (0, 0), 255: brightest = POINT(0, 0)
        PRINT "mode"; mode; x; y; brightest
    ELSEIF failed THEN
        PRINT "mode"; mode; "error"; failed
    END IF
NEXT
SCREEN 0
failed = 0: PSET (1, 1): PRINT failed
SCREEN 12
failed = 0: COLOR 1, 2: PRINT failed
failed = 0: PALETTE 1, 64: PRINT failed
failed = 0: PSET (40000, 0): PRINT failed
failed = 0: PCOPY 0, 1: PRINT failed
END

Refused: failed = ERR: RESUME NEXT
