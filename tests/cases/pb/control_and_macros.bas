MACRO FUNCTION Clamped(n)
    MACROTEMP kept
    LOCAL kept AS LONG
    kept = n
    IF kept < 10 THEN EXIT MACRO
    kept = 10
END MACRO = kept
MACRO Both(a, b)
    PRINT a;
    PRINT b
END MACRO

SUB Menu (OPT who AS STRING)
    IF ISMISSING(who) THEN PRINT "nobody" ELSE PRINT who
END SUB

FUNCTION PBMAIN
    LOCAL i, j AS LONG
    PRINT Clamped(3); Clamped(30)
    IF i THEN Both(1, 2) ELSE Both(3, 4)
    FOR i = 3 TO 1 STEP -1
        FOR j = 1 TO 3
            IF j = 1 THEN ITERATE FOR
            IF i = 1 THEN EXIT, EXIT
            SELECT CASE AS LONG i * j
                CASE 4, 6 : PRINT "even";
                CASE > 8 : PRINT "big"; : EXIT SELECT : PRINT "never";
            END SELECT
        NEXT
    NEXT
    PRINT i; j
    ON j GOSUB First, Second
    Menu
    Menu "you"
    PREFIX "PRINT "
        READ$(2); DATACOUNT
    END PREFIX
    DATA one, "t,wo"
    EXIT FUNCTION
First:
    PRINT "first"
Second:
    PRINT "second"
    RETURN
END FUNCTION
