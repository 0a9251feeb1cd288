DECLARE SUB Fail ()

SUB Relay
  Fail
END SUB
