' Each overflow lies just outside what a variable's assignments, or a loop's test, allow.
DEFINT A-Z
ON ERROR GOTO Trouble
small = 32767 MOD 16384: PRINT small * 2; : PRINT small * 3
lent = 1: Raise lent: PRINT lent + 1
swapped = 1: SWAP swapped, lent: PRINT swapped + 1
i = 32765
WHILE i < 32767: i = i + 1: WEND: PRINT i
DO WHILE i <= 32767: i = i + 1: IF failures > 3 THEN EXIT DO
LOOP
j = 32765
DO WHILE j < 32767: j = j + 1: j = j + 1: j = j + 1: LOOP
k = -32767
DO WHILE k > -32768: k = k - 1: PRINT k; : PRINT k - 1: LOOP
END
Trouble: failures = failures + 1: PRINT "error"; ERR: RESUME NEXT

SUB Raise (n): n = 32767: END SUB
