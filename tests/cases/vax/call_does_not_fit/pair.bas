SUB PAIR (A%, B%)
    PRINT A% + B%
END SUB
