! Bad input is asked for again unless a handler waits; LINPUT takes a whole line; the end of input is error 11.
INPUT "Count"; N%
INPUT "Name and rate"; WHO$, RATE
PRINT N%; WHO$; RATE
WHEN ERROR IN
    INPUT "Age"; AGE%
    LINPUT "Note"; NOTE$
    SET NO PROMPT
    INPUT LINE "> "; LAST$
    PRINT AGE%; "["; NOTE$; "]"; LEN(LAST$)
    LINPUT MORE$
USE
    PRINT "error"; ERR
    RETRY IF ERR = 50%
END WHEN
INPUT "Again"; N%
