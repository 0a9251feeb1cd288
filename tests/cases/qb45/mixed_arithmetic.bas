' Rule: each operation has the type of its wider operand, and every value that is stored is finite.
ON ERROR GOTO Trap
big& = 16777217: half! = .5
sum& = big& + half! * 4: PRINT sum&; big& > CSNG(big&)
PRINT 1 / 3; 1& / 3; 7.5 MOD 2; 5 EQV 3; 5 IMP 3; -(1 < 2)
least% = -32768
PRINT least% \ -1
PRINT -least%
PRINT least% MOD -1; 2 ^ -1; (-8) ^ 3
PRINT (-8) ^ half!
PRINT 0 ^ -half!
PRINT 1E+38 * 10
PRINT CINT(32767.5)
PRINT CINT(-32768.5); 1234567.5!; .1# + .2#; 1E-07; 12345678
END
Trap:
PRINT "error"; ERR
RESUME NEXT
