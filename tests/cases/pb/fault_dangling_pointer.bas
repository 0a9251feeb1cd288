' A local's address dies with the call, and no handler sees the fault.
#DEBUG ERROR ON
FUNCTION Leak () AS DWORD
    LOCAL n AS LONG
    FUNCTION = VARPTR(n)
END FUNCTION

FUNCTION PBMAIN
    LOCAL p AS LONG PTR
    p = Leak
    TRY
        PRINT "before"
        @p = 1
    CATCH
        PRINT "wrongly caught"
    END TRY
END FUNCTION
