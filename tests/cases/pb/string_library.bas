FUNCTION PBMAIN
    LOCAL s AS STRING
    s = "one,""t,wo"", three"
    PRINT PARSECOUNT(s); PARSE$(s, 2); "|"; PARSE$(s, -1); "|"; PARSE$("a b;c", ANY " ;", 3)
    PRINT MID$("abcdef", -2); MID$("abcdef", 2 TO 3); LEFT$("abcdef", -4); RIGHT$("abc", 9); ASC("")
    PRINT INSTR(-1, "abab", "ab"); INSTR("hello", ANY "lo"); VERIFY("123x", "0123456789"); TALLY("aaaa", "aa")
    PRINT EXTRACT$("key=value", "="); REMAIN$("key=value", "="); REMOVE$("banana", "an"); RETAIN$("a1b2", ANY "12")
    PRINT TRIM$("xxhixx", "x"); TRIM$(-5); MCASE$("hello wORLD"); SHRINK$("  a   b "); CHR$(65 TO 67, "-", 68)
    PRINT "["; LSET$("a", 3 USING "."); CSET$("a", 3); RSET$("a", 3); "]"; STRINSERT$("ad", "bc", 2); STRDELETE$("abcd", 2, 2)
    s = "a cat"
    REPLACE "cat" WITH "horse" IN s
    REPLACE ANY "ae" WITH "AE" IN s
    MID$(s, 3) = "M"
    ASC(s, 2) = 45
    PRINT s; CLIP$(LEFT s, 2); UNWRAP$("<b>", "<", ">"); VAL("&H10"); VAL(" 1.5e2x"); HEX$(-1); BIN$(5, 4)
    PRINT FORMAT$(1234567.891#, "#,###.00"); " "; FORMAT$(-5, "0;(0)"); " "; FORMAT$(.256, "0.0%"); " "; FORMAT$(12345, "0.00E+00")
    PRINT USING$("& has #,###.## and +## _#", "Ann", 1234.5, 7); USING$("##;", 1, 2); USING$("$$###.##-", -3)
END FUNCTION
