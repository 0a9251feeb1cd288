! Every way of leaving a handler has its place.
    RETRY
    GOTO Inside
    WHEN ERROR IN
 Inside:
        DEF FNA = 1
    USE
        RESUME
        CONTINUE Other
    END WHEN
    WHEN ERROR USE Missing
 Other:
    END WHEN
