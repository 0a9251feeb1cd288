' The deepest call fails, and the calls above it, which are at another line, must not take the blame.
DECLARE FUNCTION Depth% (n%, calls%)
PRINT Depth%(3, calls%); calls%
calls% = 32765
PRINT Depth%(3, calls%)

FUNCTION Depth% (n%, calls%)
    calls% = calls% + 1
    IF n% = 0 THEN EXIT FUNCTION
    Depth% = Depth%(n% - 1, calls%) + 1
END FUNCTION
