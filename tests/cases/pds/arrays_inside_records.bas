' Rule: a TYPE may hold static arrays, and REDIM PRESERVE may change only the last upper bound.
TYPE Sheet
  cell(1 TO 2, 2) AS INTEGER
  title AS STRING * 2
END TYPE
DIM a AS Sheet, b AS Sheet
ON ERROR RESUME NEXT
a.cell(2, 1) = 2: a.cell(a.cell(2, 1), 2) = 9
Bump a.cell(2, 2), a.cell(2, 2)
b = a
PRINT b.cell(2, 2); LEN(b); UBOUND(b.cell, 2)
a.cell(3, 0) = 1: PRINT ERR
REDIM grid(1, 1): grid(1, 1) = 5
ERR = 0: REDIM PRESERVE grid(1, 3): PRINT ERR; grid(1, 1)
REDIM PRESERVE grid(2, 3): PRINT ERR

SUB Bump (p%, q%)
  p% = p% + 1: q% = q% + 1
END SUB
