' The sum overflows after both calls have returned, and is reported at its own line.
DECLARE FUNCTION Leaves% (depth%)
DECLARE FUNCTION Sign$ (n%)
PRINT Leaves%(14); Sign$(-2); Sign$(0); Sign$(3)
PRINT Leaves%(15)

FUNCTION Leaves% (depth%)
    IF depth% * 2 = 0 THEN Leaves% = 1: EXIT FUNCTION
    Leaves% = Leaves%(depth% - 1) + Leaves%(depth% - 1)
END FUNCTION

FUNCTION Sign$ (n%)
    IF n% = 0 THEN Sign$ = "0": EXIT FUNCTION
    minus$ = "-"
    IF n% < 0 THEN Sign$ = minus$ ELSE Sign$ = "+"
END FUNCTION
