' Rule: runaway recursion is Out of stack space, which no handler can take. Source: bas7ener.
ON ERROR GOTO Trap
PRINT "start"
Descend 1
END
Trap:
PRINT "not reached"
RESUME NEXT

SUB Descend (depth#)
  Descend depth# + 1
END SUB
