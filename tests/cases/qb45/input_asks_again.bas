' Rule: a wrong count or type assigns nothing and asks again; the end of input is error 62.
INPUT "Pair"; a%, b$
LINE INPUT "Line: "; c$
PRINT a%; b$; c$
INPUT d
