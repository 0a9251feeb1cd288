! A DEF uses the variables and parameters of its SUB, which start again at each call, recursive ones too.
T% = 100%
CALL WALK(2%, T%)
PRINT T%
END
