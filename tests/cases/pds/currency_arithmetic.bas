' Rule: CURRENCY rounds halves to even at four places, divides as DOUBLE and never prints an exponent.
DEFCUR C
cost = 19.99
READ cheap
PRINT cost * 3; cheap * .5@; cheap * 1.5@; -cost; cost / 2; INT(-cost); FIX(-cost); ABS(-cost); CINT(2.5@)
PRINT USING "$$#,###,###,###,###.####"; 123456789012.3456@
FOR c = 0 TO .2@ STEP .1@: PRINT c; : NEXT
PRINT STR$(1# / 3)
DATA .0001
