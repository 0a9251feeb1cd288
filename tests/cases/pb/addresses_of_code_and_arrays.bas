#COMPILE EXE
#DIM ALL
#DEBUG ERROR ON
DECLARE FUNCTION Operation(BYVAL a AS LONG, b AS LONG) AS LONG

FUNCTION Sum(BYVAL a AS LONG, b AS LONG) AS LONG
  FUNCTION = a + b
END FUNCTION

FUNCTION Bump(BYVAL a AS LONG, b AS LONG) AS LONG
  b += a
END FUNCTION

SUB Greet
  PRINT "hello"
END SUB

FUNCTION PBMAIN
  LOCAL i, n, result AS LONG, s AS STRING
  DIM table(1) AS DWORD
  table(0) = CODEPTR(Sum): table(1) = CODEPTR(Bump): n = 5
  again: CALL DWORD table(i) USING Operation(2, n) TO result
  PRINT result; n
  INCR i
  IF i < 2 GOTO again
  IF i = 2 THEN onward
  PRINT "skipped"
onward:
  CALL DWORD CODEPTR(Greet)
  ON i CALL Bump(1, n), Greet
  s = "abcd"
  DIM letters(1 TO 3) AS BYTE AT STRPTR(s)
  FOR i = LBOUND(letters) TO UBOUND(letters): letters(i) -= 32: NEXT
  letters(4) = 33
  PRINT s; ERRCLEAR
  REDIM letters(0 TO 3) AT VARPTR(n)
  letters(1) = 1
  PRINT n
  CALL DWORD table(0)
END FUNCTION
