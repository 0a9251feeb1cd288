! Literals too wide for a LONG keep their type under an operator.
PRINT NOT 2147483648%; 4294967296% OR 1%
PRINT -2147483649%
