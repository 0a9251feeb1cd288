Trap:
RESUME Farewell
Farewell:
PRINT "farewell"; ERR

SUB Remote
  ON ERROR GOTO Trap
  ERROR 57
END SUB
