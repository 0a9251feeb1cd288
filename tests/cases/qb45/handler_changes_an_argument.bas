' Rule: a module handler's write to a variable is seen through the parameter that it was passed as.
ON ERROR GOTO Mend
Show divisor%
PRINT divisor%
END
Mend:
divisor% = divisor% + 4
RESUME

SUB Show (d%)
  FOR i% = 1 TO 2
    PRINT 12 \ d%;
    d% = 0
  NEXT
END SUB
