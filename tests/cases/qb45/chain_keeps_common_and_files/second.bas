DIM scores(2) AS INTEGER
COMMON SHARED sum AS LONG, scores() AS INTEGER, heading$
Report
PRINT #1, "still open"
sum = sum + 1
CHAIN "main"

SUB Report
    PRINT heading$; sum; scores(2); private
END SUB
