' Rule: RESUME label drops the procedures but undoes nothing, and keeps module-level GOSUBs.
DIM SHARED counts(1) AS INTEGER, note AS STRING
ON ERROR GOTO Trap
GOSUB Work
PRINT counts(1); note
END
Work:
Outer counts(), note
PRINT "not reached"
Recover:
RETURN
Trap:
RESUME Recover

SUB Outer (list%(), text$)
  list%(1) = 7
  Inner text$
END SUB

SUB Inner (text$)
  text$ = "kept"
  ERROR 99
END SUB
