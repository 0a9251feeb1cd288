' Rule: a procedure that an active handler calls may trap its own errors.
ON ERROR GOTO Trap
ERROR 53
PRINT "done"
END
Trap:
Record
RESUME NEXT

SUB Record
  ON LOCAL ERROR RESUME NEXT
  OPEN "NO\LOG" FOR APPEND AS #1
  PRINT "log"; ERR
END SUB
