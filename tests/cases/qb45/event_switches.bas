' Rule: STOP remembers an event, OFF forgets it, and a routine is not interrupted by its own event.
ON UEVENT GOSUB Bell
CALL SetUEvent
UEVENT ON
PRINT "a"
UEVENT STOP
CALL SetUEvent
PRINT "b"
UEVENT ON
PRINT "c"
END
Bell:
rings% = rings% + 1
IF rings% = 1 THEN CALL SetUEvent
PRINT "ring"; rings%
RETURN
