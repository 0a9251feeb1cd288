' Rule: one run reports each problem, and a broken header does not blame its END.
IF a = THEN
  x = "text"
END IF
GOTO Nowhere
FOR i = 1 TO
NEXT
TRON
PSET 1, 2
