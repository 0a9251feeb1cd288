' Rule: RESUME label may enter a loop, which goes on with its limit and step.
ON ERROR GOTO Trap
n% = 7
FOR i% = 1 TO n% STEP 2
  IF i% = 3 THEN ERROR 100
  PRINT i%;
Onward:
NEXT
PRINT
END
Trap:
GOSUB Mark
RESUME Onward
Mark:
PRINT "!";
RETURN
