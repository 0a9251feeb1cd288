' Pointers reach variables, elements, members and the characters of strings.
#DIM ALL
TYPE Node
    value AS LONG
    tag AS ASCIIZ * 6
    link AS Node PTR
END TYPE
GLOBAL kept AS LONG PTR

SUB Remember (n AS LONG)
    kept = VARPTR(n)
END SUB

SUB Twice (n AS LONG)
    n = n * 2
    @kept = @kept + 1
END SUB

FUNCTION Initial (text AS STRING) AS BYTE
    FUNCTION = PEEK(STRPTR(text))
END FUNCTION

FUNCTION PBMAIN () AS LONG
    LOCAL n, i AS LONG, p AS LONG PTR, b AS BYTE PTR, s AS STRING
    LOCAL z AS ASCIIZ PTR, sp AS STRING PTR, walker AS Node PTR
    DIM a(1 TO 4) AS LONG, nodes(2) AS Node
    p = VARPTR(n)
    @p = &H01020304
    b = p
    PRINT HEX$(n); @b; @b[3]; PEEK(WORD, p)
    p = VARPTR(a(1))
    FOR i = 0 TO 3 : @p[i] = i * i : NEXT
    INCR p
    @p += 10
    PRINT a(1); a(2); a(4); VARPTR(a(3)) - VARPTR(a(1))
    s = "hello"
    b = STRPTR(s)
    @b[1] = ASC("a")
    z = STRPTR(s) + 2
    PRINT s; " "; @z; @b[5]; PEEK$(b, 2)
    sp = VARPTR(s)
    @sp = @sp + " there"
    PRINT s; Initial(@sp)
    FOR i = 0 TO 2
        nodes(i).value = i + 1
        nodes(i).tag = "number" & FORMAT$(i)
        IF i < 2 THEN nodes(i).link = VARPTR(nodes(i + 1))
    NEXT
    walker = VARPTR(nodes(0))
    @walker.@link.value = 20
    DO WHILE walker
        PRINT @walker.value; @walker.tag
        walker = @walker.link
    LOOP
    n = 5
    Remember n
    Twice n
    PRINT n
    Twice BYVAL VARPTR(a(4))
    PRINT a(4); n
END FUNCTION
