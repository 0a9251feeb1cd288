! CONTINUE after a failed test goes past the whole block, and RETRY inside a loop keeps the loop going.
WHEN ERROR IN
    IF 1% / Z% = 1% THEN PRINT "then" ELSE PRINT "else"
    SELECT 1% / Z%
    CASE ELSE
        PRINT "case"
    END SELECT
    SELECT 2%
    CASE 1% / Z%
        PRINT "one"
    CASE 2%
        PRINT "two"
    END SELECT
    WHILE 1% / Z%
        PRINT "while"
    NEXT
    PRINT "modified" IF 1% / Z%
    PRINT I%; FOR I% = 2147483646% TO 2147483647%
USE
    PRINT "skip"; ERR
    CONTINUE
END WHEN
FOR I% = 1% TO 2%
    D% = 0%
    WHEN ERROR IN
        PRINT 6% / (D% * J%); FOR J% = 1% TO 2%
    USE
        D% = I%
        RETRY
    END WHEN
NEXT I%
PRINT
