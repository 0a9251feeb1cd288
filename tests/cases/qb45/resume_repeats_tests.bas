' Rule: RESUME evaluates a failed test or FOR header again, inside nested loops.
ON ERROR GOTO Mend
FOR round% = 1 TO 2
  d% = 0
  FOR i% = 1 TO 4 \ d%
    PRINT i%;
  NEXT
  d% = 0
  WHILE 2 \ d% = 1
    PRINT "w";
    d% = 1
  WEND
  d% = 0
  DO
    PRINT "d";
  LOOP WHILE 1 \ d%
  PRINT
NEXT
PRINT mended%
END
Mend:
d% = 2: mended% = mended% + 1
RESUME
