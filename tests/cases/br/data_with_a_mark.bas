open #1: "name=d.txt,replace,eol=none",display,output
print #1: chr$(239)&chr$(187)&chr$(191)&"ab"&chr$(10)&"cd"&chr$(13)&chr$(10)
close #1:
open #1: "name=d.txt",display,input
linput #1: a$
linput #1: b$
print a$&"|"&b$&"|"
