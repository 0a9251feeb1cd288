' Rule: RESUME NEXT goes to the next statement in the text, and block headers are statements.
ON ERROR GOTO Trap
IF 0 THEN
  PRINT "first"
ELSEIF 1 \ zero% THEN
  PRINT "elseif body"
ELSE
  PRINT "else"
END IF
SELECT CASE 3
  CASE 1: PRINT "one"
  CASE 1 \ zero%: PRINT "failed case"
  CASE 3: PRINT "three"
END SELECT
IF 1 THEN ERROR 70 ELSE PRINT "not the else"
i% = 5
FOR i% = 1 TO 1 \ zero%
  PRINT "for body"
  EXIT FOR
NEXT
FOR k% = 32767 TO 32767
NEXT
PRINT "after next"; k%
DO UNTIL 1 \ zero%
  PRINT "do body"
  EXIT DO
LOOP
ON -1 GOTO Trap
PRINT "end"
END
Trap:
PRINT ERR;
RESUME NEXT
