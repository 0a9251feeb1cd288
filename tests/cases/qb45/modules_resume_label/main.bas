' Rule: RESUME label in a support module's handler goes on in that module's own code, to its end.
DECLARE SUB Remote ()
Remote
PRINT "not reached"
