FUNCTION Shorter (a AS STRING, b AS STRING) AS LONG
    FUNCTION = SGN(LEN(a) - LEN(b))
END FUNCTION

FUNCTION PBMAIN
    LOCAL i AS LONG, none() AS LONG
    DIM w(3) AS STRING, n(3) AS LONG, m(1, 1) AS DOUBLE, r(1, 1) AS DOUBLE
    PARSE "pear,Apple,fig,Banana", w()
    ARRAY ASSIGN n() = 1, 2, 3, 4
    ARRAY SORT w(), COLLATE UCASE, TAGARRAY n(), DESCEND
    PRINT JOIN$(w(), " "); n(0); n(1); n(2); n(3)
    ARRAY SORT w(), CALL Shorter()
    PRINT JOIN$(w(), " ")
    ARRAY SCAN w(), FROM 1 TO 2, COLLATE UCASE, = "ap", TO i
    ARRAY INSERT w(1), "kiwi"
    PRINT i; JOIN$(w(), " ")
    ARRAY DELETE w(0) FOR 3, "last"
    REDIM PRESERVE w(4)
    PRINT JOIN$(w(), "/"); LBOUND(w); UBOUND(w); UBOUND(none); UBOUND(m(2))
    ARRAY ASSIGN m() = 2, 0, 1, 4
    MAT r() = INV(m())
    MAT r() = r() * m()
    PRINT r(0, 0); r(0, 1); r(1, 1); m(2, 0); m(3)
    RESET n()
    ERASE w()
    PRINT n(1); ARRAYATTR(w(), 0)
END FUNCTION
