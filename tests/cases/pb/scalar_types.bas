' Wrapping, rounding, and the bytes that each type takes.
TYPE Flags
    low AS BIT * 3 IN BYTE
    signed AS SBIT * 5
    wide AS WSTRING * 2
    precise AS EXT
END TYPE
TYPE More
    Flags
    UNIT AS CUX
END TYPE
ENUM Colour
    Red = 4
    Green
END ENUM
DEFLNG i-k

FUNCTION PBMAIN
    LOCAL m AS More, w AS WSTRING, z AS WSTRINGZ * 4, t AS STRINGZ * 4, f AS STRING * 4, v AS VARIANT
    b? = 255 : INCR b?
    w2?? = -1
    d??? = -1
    n& = 2147483647 : n& += 1
    q&& = n& * 4
    PRINT b?; w2??; d???; n&; q&&; d??? > 0
    c@ = 1.23456## : x@@ = 2.675## + 1
    s! = 1.1 : e## = 1.1 : d2# = 1.1#
    PRINT c@; c@ + c@; x@@ > 3.6; s!; s! * 3; e##; d2#
    m.low = 9 : m.signed = -3 : m.wide = "abc" : m.precise = -2.5 : m.unit = 7
    PRINT m.low; m.signed; m.wide; m.precise; SIZEOF(m); CVE(MKE$(3.25)); HEX$(CVWRD(MKE$(1), 9))
    w = "ab" + CHR$$(&H263A) : z = w + "cd" : t = "abcdef" : f = "ab"
    PRINT LEN(w); HEX$(ASC(w, 3)); LEN(z); t; f; "|"; UCASE$(LEFT$(w, 2)); INSTR(w, "b")
    v = 12 : PRINT VARIANT#(v); VARIANTVT(v);
    v = "text" : PRINT VARIANT$(v)
    i = %Colour.Green : SHIFT LEFT i, 2 : BIT SET i, 0
    j = -16 : SHIFT SIGNED RIGHT j, 2
    b? = &H81 : ROTATE LEFT b?, 1
    PRINT i; j; b?; BIT(i, 2); HI(WORD, &H12345678); LO(BYTE, &H1234); MAK(WORD, 1, 2)
    PRINT MAX(1, i, 3); MIN$("b", "a"); CHOOSE$(2, "x", "y"); SWITCH(0, 1, i, 2); IIF(i > 5, 1.5, 2)
END FUNCTION
