! Units are compiled apart, so a wrong call fails only when it is made. A routine that nobody supplies is error 250.
EXTERNAL LONG FUNCTION SYS$GETJPI, STR$POSITION
WHEN ERROR IN
    S% = SYS$GETJPI(, 1% BY VALUE, LOC(S%) BY VALUE)
USE
    PRINT ERR
END WHEN
CALL STR$UPCASE(LOUD$, "quiet")
PRINT LOUD$; STR$POSITION(LOUD$, "E")
CALL PAIR(1%, 2%)
CALL PAIR(5.5, "unused")
CALL PAIR(1%)
END
