' Rule: GOTO and GOSUB may enter and leave any block of their routine.
GOTO Inside
DO
  PRINT "top";
  IF n% = 1 THEN
Inside:
    PRINT "in";
    ON n% + 1 GOSUB First, Second
  END IF
  n% = n% + 1
LOOP WHILE n% < 3
Out2:
PRINT n%
FOR i% = 1 TO 3
  DO
    IF i% = 2 THEN EXIT FOR
  LOOP UNTIL 1
NEXT
PRINT i%
END
First: PRINT "1"; : RETURN
Second: PRINT "2"; : RETURN Out2
