#COMPILE EXE
#DIM ALL
FUNCTION PBMAIN
  LOCAL at, size AS LONG, a, b AS STRING, z AS STRINGZ * 8
  DIM flags(3) AS BYTE
  REGEXPR "[0-9]+" IN "ab123c45" TO at, size: PRINT at; size
  REGEXPR "[0-9]+" IN "ab123c45" AT 6 TO at, size: PRINT at; size
  REGEXPR "a|AB|abc" IN "xabcd" TO at, size: PRINT at; size
  REGEXPR "\s<.+>" IN "<a><b>" TO at, size: PRINT at; size
  REGEXPR "\cB$" IN "ab" TO at: PRINT at
  REGEXPR "\b([a-z]+) \01\b" IN "it is is so" TO at, size: PRINT at; size
  REGEXPR "(a*)*b" IN STRING$(60, "a") TO at: PRINT at
  REGEXPR "(" IN "a" TO at: PRINT at; ERRCLEAR
  REGREPL "([a-z]+)=([0-9]+)" IN "< x=12 >" WITH "\02:\01\q" TO at, a: PRINT at; a
  REGREPL "q" IN "abc" WITH "x" TO at, a: PRINT at; a
  SPLIT "hello world", 7 TO a, b: PRINT a; "|"; b
  SPLIT WORD "hello big world", 12 TO a, b: PRINT a; "|"; b
  a = "-----": RSET ABS a = "xy": PRINT a;: CSET ABS a = "c": PRINT a
  MID$(a, 2 TO 3) = "XYZ": PRINT MID$(a, 2 TO 4)
  FOR at = 0 TO 31 STEP 9: BIT SET flags(0), at: NEXT
  BIT TOGGLE flags(1), 10
  PRINT flags(0); flags(1); flags(2); flags(3); BIT(flags(0), 27); BIT(flags(0), 26)
  MEMORY FILL VARPTR(flags(0)), 2, WORD &H4241
  MEMORY SWAP VARPTR(flags(0)), VARPTR(flags(1)), 1
  POKE$ STRINGZ, VARPTR(z), PEEK$(VARPTR(flags(0)), 4)
  PRINT z; " "; PEEK$(STRINGZ, VARPTR(z), 2); MIN%(2, 1); CHOOSE$(BIT 6, "a", "b", "c"); BGR(1, 0, 0)
  a = GUID$("{00112233-4455-6677-8899-AABBCCDDEEFF}")
  PRINT HEX$(ASC(a)); GUIDTXT$(a); ACODE$(UCODE$("ok"))
END FUNCTION
