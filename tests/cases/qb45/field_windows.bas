' Rule: FIELD variables are windows on the buffer, also as arguments and elements, until they are assigned.
DIM part$(1)
OPEN "F.DAT" FOR RANDOM AS #1 LEN = 6
FIELD #1, 6 AS whole$
FIELD #1, 2 AS part$(0), 4 AS part$(1)
Fill part$(1)
LSET part$(0) = MKI$(16961)
PRINT "["; whole$; "]"
PUT #1
Fill other$
part$(0) = "own"
LSET whole$ = "zzzzzz"
PRINT part$(0); part$(1)
Reread whole$
CLOSE
PRINT LEN(whole$); part$(0)

SUB Fill (target$)
  RSET target$ = "xy"
END SUB

SUB Reread (record$)
  GET #1, 1
  PRINT record$
END SUB
