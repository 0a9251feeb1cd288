' Rule: fixed strings pad and cut, and go to a procedure as a copy that is written back.
DIM code AS STRING * 4, grid(1 TO 2, -1 TO 0, 3) AS LONG
PRINT ASC(code); LEN(code)
code = "ab": Extend code: PRINT "["; code; "]"
other$ = "longer": SWAP code, other$: PRINT code; other$; "|"
grid(2, -1, 3) = 70000: PRINT grid(2, -1, 3); LBOUND(grid, 2); UBOUND(grid, 3)
ON ERROR GOTO Trap
far& = 70000: PRINT grid(far&, 0, 0)
n% = 30000: REDIM huge#(n%, n%, n%)
REDIM none(n% TO 1)
END
Trap:
PRINT ERR;
RESUME NEXT

SUB Extend (s$)
  s$ = "<" + s$
END SUB
