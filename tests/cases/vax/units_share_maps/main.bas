! Units lay their own names and types over a MAP or COMMON, and an argument stays one with its storage.
PROGRAM OWNER
    RECORD PAIR
        WORD LO, HI
        VARIANT
        CASE
            STRING CODE(1) = 2
        CASE
            GROUP LETTERS
                BYTE FIRST
            END GROUP
        END VARIANT
    END RECORD
    MAP (BOTH) PAIR P
    COMMON (RUN) STRING TITLE = 5, STRING NAMES(1) = 3
    COMMON (RUN) LONG TALLY
    DECLARE PAIR OWN
    P::LO = 1%
    CALL ALIASED(P::HI, TITLE, TALLY)
    PRINT P::LO; P::HI; "["; TITLE; "]"; TALLY
    P::CODE(0%) = "AB"
    P::FIRST = P::LETTERS::FIRST + 2%
    CALL SHOUT(P::CODE())
    NAMES(1%) = "z"
    CALL SHOUT(NAMES())
    OWN = P
    CALL RECAST(OWN)
    PRINT P::CODE(0%); P::CODE(1%); NAMES(1%); OWN::LO; OWN::HI
END PROGRAM
