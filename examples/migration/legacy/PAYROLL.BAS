' The weekly payroll.
'$INCLUDE: 'STAFF.BI'
DECLARE SUB PrintCheque (BYVAL amount#)

DIM worker AS Employee
ON ERROR GOTO Trouble
DO
    READ worker.surname, worker.hours, worker.rate
    PRINT USING "& $$###.##"; worker.surname; Gross#(worker)
    PrintCheque Gross#(worker)
LOOP

Finished:
PRINT "Done."
END

Trouble:
IF ERR = 4 THEN RESUME Finished
RESUME NEXT

DATA Adams, 40, 12.5, Baker, 46, 10
