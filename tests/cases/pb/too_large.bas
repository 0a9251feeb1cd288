FUNCTION PBMAIN
  n& = 2000000000
  DIM a#(n&, n&): PRINT ERRCLEAR
  a$ = SPACE$(n&): PRINT ERRCLEAR
  a$ = NUL$(2 ^ 24)
  a$ = BUILD$("x", a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, _
    a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, _
    a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, _
    a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$, a$)
  PRINT ERRCLEAR; LEN(a$)
END FUNCTION
