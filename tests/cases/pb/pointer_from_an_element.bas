#DEBUG ERROR OFF
FUNCTION Total(first AS LONG, BYVAL count AS LONG) AS LONG
  LOCAL p AS LONG PTR, i, sum AS LONG
  p = VARPTR(first)
  FOR i = 0 TO count - 1: sum += @p[i]: NEXT
  first = 0
  DIM rest() AS LONG AT VARPTR(first)
  rest(1) = 9
  FUNCTION = sum
END FUNCTION

#DEBUG ERROR ON
FUNCTION PBMAIN
  DIM a(3) AS LONG
  ARRAY ASSIGN a() = 1, 20, 300, 4000
  PRINT Total(a(1), 3)
  PRINT a(1); a(2); a(4); ERR
END FUNCTION
