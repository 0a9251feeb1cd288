' Rule: the first error abandons its statement: earlier items stay printed and the target keeps its value.
ON ERROR GOTO Trap
PRINT "a"; 1 / zero; "b"
x = 2: x = 3E+38 * x: PRINT x
s$ = "old": s$ = s$ + LEFT$("new", -1): PRINT s$
big$ = SPACE$(32767): big$ = big$ + "x": PRINT LEN(big$)
READ p, q: PRINT p; q
RETURN
END
Trap:
PRINT "<"; ERR; ">"
RESUME NEXT
DATA 4, oops
