' In piped input, a NUL and a scan code are one key.
KEY 15, CHR$(4) + CHR$(16)
KEY 2, "hi"
ON KEY(1) GOSUB Help
ON KEY(15) GOSUB Quit
KEY(1) ON: KEY(15) STOP
DO
    k$ = INPUT$(1)
    PRINT k$;
LOOP UNTIL k$ = "."
KEY(0) ON
PRINT LEN(INKEY$); STICK(0); STRIG(0)
ON ERROR GOTO Refused
KEY(26) ON
COM(1) ON
END

Help: PRINT "[help]"; : RETURN
Quit: PRINT "[quit]"; : RETURN
Refused: PRINT "error"; ERR: RESUME NEXT
