SUB INNER
    WHEN ERROR IN
        RETURN
    USE
        PRINT "not reached"
    END WHEN
END SUB
