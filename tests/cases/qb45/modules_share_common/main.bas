' Rule: modules share COMMON by position, and each has its own DATA and variables.
'$INCLUDE: 'SHARED.BI'
COMMON SHARED mine$
REDIM spare(2)
totals(1) = 4: mine$ = "blank": own = 1
Report
READ n: PRINT n; totals(2); last.id; own; UBOUND(spare)
DATA 10
