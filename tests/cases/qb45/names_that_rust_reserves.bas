' Rule: any BASIC name works, whatever it means to Rust or to the run-time.
TYPE Str2
  type AS INTEGER
  self AS INTEGER
END TYPE
TYPE Result
  impl AS Str2
END TYPE
CONST Source = 1
DIM match AS Result, a(1), a$(1)
match.impl.type = Source: match.impl.self = 2
a = 1: a$ = "s": a% = 2: a(1) = 3: a$(1) = "t"
concat = 4: state = 5: at = 6: rt = 7: my.var = 8: myVar = 9: left = 1
GOSUB Self
New match.impl.type
PRINT a; a$ + a$(1); a%; a(1); concat; state; at; rt; my.var; myVar; LEFT$("xy", left)
END
Self: RETURN

SUB New (move%)
  PRINT move%
END SUB
