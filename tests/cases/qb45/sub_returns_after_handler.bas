' After RESUME NEXT inside it, a SUB returns to the statement after its call, with its changes made.
DEFINT A-Z
DIM SHARED calls, slots(2)
ON ERROR GOTO Trouble
FOR n = 1 TO 2
    Outer slots(n), n - 1: PRINT "back"; slots(n); calls
NEXT
GOSUB Last: PRINT "done"; calls
END
Last: calls = calls + 1: calls = calls \ 0: calls = calls * 2: RETURN
Trouble: PRINT "error"; ERR: calls = calls + 10: RESUME NEXT

SUB Outer (slot, by)
    IF by < 5 THEN Inner slot, by ELSE PRINT "never"
    slot = slot + 1
END SUB

SUB Inner (slot, by)
    calls = calls + 1
    slot = 7 \ by
    slot = slot + 100
END SUB
