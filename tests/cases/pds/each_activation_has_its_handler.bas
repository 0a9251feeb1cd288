' Rule: a local handler belongs to one activation, and ERL is that of the statement that would be repeated.
Descend 2

SUB Descend (depth%)
  IF depth% = 1 THEN ON LOCAL ERROR GOTO Caught
  10 IF depth% = 0 THEN ERROR 66
  20 Descend depth% - 1
  PRINT "back in"; depth%
  EXIT SUB
Caught:
  PRINT "caught in"; depth%; ERR; ERL
  RESUME NEXT
END SUB
