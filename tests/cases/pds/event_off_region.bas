' Rule: events are not looked for between EVENT OFF and EVENT ON.
ON UEVENT GOSUB Bell
UEVENT ON
EVENT OFF
CALL SetUEvent
PRINT "quiet"
EVENT ON
PRINT "after"
END
Bell:
PRINT "ring"
RETURN
