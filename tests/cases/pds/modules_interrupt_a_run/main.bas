' Rule: the search tries a module's handler as soon as it leaves that module, before a local handler further out.
DECLARE SUB Relay ()
ON ERROR GOTO Trap
Guarded
END
Trap:
PRINT "module"; ERR
RESUME NEXT

SUB Guarded
  ON LOCAL ERROR GOTO Caught
  Relay
  Fail
  EXIT SUB
Caught:
  PRINT "local"; ERR
  RESUME NEXT
END SUB

SUB Fail
  ERROR 90
END SUB
