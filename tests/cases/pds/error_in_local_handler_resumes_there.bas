' Rule: the module's handler resumes inside a local handler that failed, which stays active.
ON ERROR GOTO Outer
Work
PRINT "done"
END
Outer:
PRINT "module"; ERR
RESUME NEXT

SUB Work
  ON LOCAL ERROR GOTO Inner
  FOR i% = 1 TO 2
    ERROR 100 + i%
  NEXT
  EXIT SUB
Inner:
  PRINT "local"; ERR
  ERROR 200
  RESUME NEXT
END SUB
