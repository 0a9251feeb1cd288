COLOR 12: LOCATE , , 0
PRINT "ready"
SELECT CASE INPUT$(1)
    CASE "e": ERROR 57
    CASE "b": PRINT "busy": DO: n# = n# + 1: LOOP
    CASE "s": SHELL "stty -a | grep -o -e '-*icanon'": PRINT "back": k$ = INPUT$(1)
    CASE "m": FOR n = 1 TO 60: PRINT "row"; n: NEXT
END SELECT
