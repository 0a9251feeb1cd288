' BASIC PDS: a local handler turns a bad setting into a default.
PRINT "Copies:"; Setting%("3", 1)
PRINT "Width:"; Setting%("99999", 80)

FUNCTION Setting% (text$, fallback%)
    ON LOCAL ERROR GOTO Unusable
    Setting% = VAL(text$)
    EXIT FUNCTION

Unusable:
    Setting% = fallback%
    EXIT FUNCTION
END FUNCTION
