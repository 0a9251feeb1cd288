FUNCTION PBMAIN
    LOCAL h AS DWORD, o AS IDISPATCH
    DIALOG NEW 0, "Title", , , 100, 100 TO h
    ! mov eax, 1
    o = NEWCOM "Some.Thing"
END FUNCTION
