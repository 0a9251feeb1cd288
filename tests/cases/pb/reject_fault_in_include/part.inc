SUB Part
    GOTO Nowhere
END SUB
