' Rule: ON ERROR GOTO 0 in a handler reports the statement that failed.
ON ERROR GOTO Trap
Work
Trap:
ON ERROR GOTO 0

SUB Work
  ERROR 61
END SUB
