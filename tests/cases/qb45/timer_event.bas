' Rule: a TIMER event interrupts a procedure, and RETURN label leaves it.
ON TIMER(1) GOSUB Tick
TIMER ON
Spin
PRINT "not reached"
Done:
PRINT "done"
END
Tick:
PRINT "tick"
TIMER OFF
RETURN Done

SUB Spin
  DO: LOOP
END SUB
