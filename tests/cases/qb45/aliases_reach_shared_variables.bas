' Rule: a by-reference argument and the shared name of the same storage are one variable.
TYPE Pair
  a AS INTEGER
  b AS INTEGER
END TYPE
DIM SHARED total AS INTEGER, both AS Pair, cells(2) AS INTEGER, word AS STRING
Poke2 total
Poke2 both.b
Poke2 cells(1)
i% = 2: j% = 2
Twice cells(i%), cells(j%): PRINT cells(2)
Twice both.a, both.b: PRINT both.a; both.b
word = "x": Grow word: PRINT word
Inside cells(), cells(0): PRINT cells(0)

SUB Poke2 (n AS INTEGER)
  n = 5
  PRINT total; both.b; cells(1);
  total = 0: both.b = 0: cells(1) = 0
  PRINT n
END SUB

SUB Twice (p%, q%)
  p% = p% + 3
  q% = q% * 2 + 1
END SUB

SUB Grow (s$)
  word = word + "y"
  s$ = s$ + "z"
END SUB

SUB Inside (whole%(), part%)
  whole%(0) = 8
  part% = part% + 1
END SUB
