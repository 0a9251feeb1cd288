ON ERROR GOTO Trouble
PRINT Both&(1)
Trouble: PRINT "trapped": RESUME NEXT

FUNCTION Both& (n&)
    Both& = Both&(n&) + Both&(n&)
END FUNCTION
