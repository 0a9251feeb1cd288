! A DEF* shares its unit's ON ERROR, may GOSUB and GOTO out of its body, and lends its parameters to the unit.
10  DEF* FNARM%(N%)
        ON ERROR GOTO 900
        GOSUB Show
        FNARM% = N% + 1%
    FNEND
20  DEF* FNFIB%(K%)
        GOSUB Tally
        IF K% < 2% THEN FNFIB% = K% ELSE FNFIB% = FNFIB%(K% - 1%) + FNFIB%(K% - 2%)
    FNEND
30  DEF* FNPART%(D%)
35      FNPART% = 12% / D%
    FNEND
40  DEF* FNPLAIN$(T$) = T$ + "!"
50  DEF* FNLEAVE%
        GOTO 999
    FNEND
100 N% = 7%
    PRINT "start"; FNARM%(1%); N%
    PRINT FNFIB%(6%); CALLS%
    PRINT FNPART%(0%); D%; FNPLAIN$("plain")
    N% = FNLEAVE%
 Show:
    PRINT " sees"; N%;
    RETURN
 Tally:
    CALLS% = CALLS% + 1%
    RETURN
900 PRINT "trap"; ERR; ERL
    D% = 3%
    RESUME 35
999 END
