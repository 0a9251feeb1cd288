'$INCLUDE: 'shared.bi'
COMMON SHARED theirs$
DIM SHARED own
DATA 20

SUB Report
  READ n: PRINT n; totals(1); theirs$; own
  totals(2) = 5: last.id = 6
  REDIM spare(7)
END SUB
