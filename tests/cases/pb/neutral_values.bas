' A failing statement runs to its end, and a routine that is not supplied is an error like any other.
#DEBUG ERROR ON
#INCLUDE "Win32Api.inc"
DECLARE FUNCTION Ticks LIB "clock.dll" ALIAS "ticks" (BYVAL unit AS LONG, label AS ASCIIZ) AS DWORD

FUNCTION PBMAIN
    LOCAL n AS LONG, label AS ASCIIZ * 8
    DIM a(1) AS LONG, s(1) AS STRING
    ON ERROR GOTO First
    n = 5
    n = a(9) + 1
    s(9) = "lost"
    ON ERROR GOTO Second
    n = Ticks(1, label) + GetLastError() + %TRUE + 1
    EXIT FUNCTION
First:
    PRINT "first"; ERR; n
    RESUME NEXT
Second:
    PRINT "second"; ERR; n
    RESUME NEXT
END FUNCTION
