' Rule: a routine that is declared but not supplied raises a trappable error.
DECLARE FUNCTION Elsewhere% (n AS ANY)
ON ERROR GOTO Trap
PRINT Elsewhere%(a$); Elsewhere%(b)
END
Trap:
PRINT ERR
RESUME NEXT
