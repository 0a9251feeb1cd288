SUB WALK (LONG DEPTH, LONG TOTAL)
    DIM SEEN%(2%)
    DEF FNADD%(N%)
        TOTAL = TOTAL + N%
        SEEN%(1%) = SEEN%(1%) + 1%
        READ WORD$
        PRINT WORD$; DEPTH; SEEN%(1%)
    END DEF
    DEF FNTWICE%(N%) = FNADD%(N%) + FNADD%(N%)
    X% = FNADD%(DEPTH)
    CALL WALK(DEPTH - 1%, TOTAL) IF DEPTH > 1%
    X% = FNTWICE%(10%)
    DATA one, "two", three
END SUB
