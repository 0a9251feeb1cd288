FUNCTION PBMAIN
  LOCAL q, big AS QUAD, n AS LONG
  big = 7540113804746346429: n = 39
  q = big * (-1) ^ n: PRINT q
  q = big / 7: PRINT q
  q = INT(big / 10): PRINT q
  q = FIX(-big / 10): PRINT q
  q = 3 ^ n: PRINT q
  q = 2 ^ 63 - 1: PRINT q
  q = 5: q = q / 2: PRINT q
  q = big / 2: PRINT q
  s! = 1D308: PRINT s!
END FUNCTION
