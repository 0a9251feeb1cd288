! A severe error passes every handler but those of a unit with OPTION HANDLE. Unhandled warnings are only shown.
PROGRAM OUTER
    OPTION HANDLE = SEVERE
    CAUSE ERROR 176%
    WHEN ERROR IN
        CALL INNER
        CALL LIB$SIGNAL(44% BY VALUE)
        STOP
        CAUSE ERROR 176%
    USE
        PRINT "outer"; ERR; ERN$
        CONTINUE
    END WHEN
    CALL INNER
END PROGRAM
