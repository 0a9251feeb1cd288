10  ! A FOR keeps its last value; a line number ends an IF; SELECT, ON and the other loops.
    FOR I% = 1% TO 10% STEP 4% \ NEXT I%
    FOR J% = 5% TO 1% \ NEXT J%
    S% = -2% \ FOR X = 3 TO 0 STEP S% \ NEXT X
    FOR K% = 1% STEP 2% UNTIL K% > 6% \ NEXT K%
    PRINT I%; J%; X; K%
    IF I% = 0%
    THEN
        PRINT "not reached"
20  IF I% > 0% THEN IF J% = 0% THEN PRINT "a" ELSE PRINT "b" \ PRINT "c" ELSE PRINT "d"
    IF I% = 9% GOTO 40
30  PRINT "not reached"
40  REM this remark runs
    to the next line number
50  FOR I% = 0% TO 3%
        SELECT I% * 2%
        CASE 0, 1 TO 2
            PRINT "low";
        CASE > 5
            PRINT "high";
        CASE ELSE
            PRINT "mid";
        END SELECT
        ON I% GOSUB One, Two OTHERWISE Other
    NEXT I%
 Chosen:
    SELECT "b  "
    CASE "a" TO "c"
        EXIT Chosen UNLESS 0%
        PRINT "not reached"
    END SELECT
    PRINT "two is true" UNLESS 2%
    ON I% GOTO One, Two
 One:   PRINT " 1" \ RETURN
 Two:   PRINT " 2" \ RETURN
 Other: PRINT " ?" \ RETURN
