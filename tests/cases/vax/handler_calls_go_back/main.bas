! RESUME drops the GOSUBs that the trap opened and keeps the others. A routine called from a handler may not GO BACK.
    ON ERROR GOTO Trap
    GOSUB Work
    PRINT "returned"
    LAST% = -1%
 Work:
    CAUSE ERROR 5%
 Done:
    RETURN
 Trap:
    CALL NOTE(LAST%)
    GOSUB Inner
    PRINT "not reached"
 Inner:
    RESUME Done
END
