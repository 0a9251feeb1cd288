' The only ON ERROR can never run, so the error is fatal.
ERROR 5
END
ON ERROR GOTO Trouble
END
Trouble: PRINT "trapped": RESUME NEXT
