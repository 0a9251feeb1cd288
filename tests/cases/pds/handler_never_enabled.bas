' The only ON LOCAL ERROR can never run, so the module's handler takes the error.
ON ERROR GOTO Outer
Work
END
Outer: PRINT "outer"; ERR: RESUME NEXT

SUB Work
    ERROR 5
    EXIT SUB
    ON LOCAL ERROR GOTO Inner
    EXIT SUB
Inner: PRINT "inner": RESUME NEXT
END SUB
