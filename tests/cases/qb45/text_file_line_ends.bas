' Rule: only CR ends a line, unless the file has none at all; Ctrl-Z ends the text, and APPEND goes over it.
OPEN "D.TXT" FOR OUTPUT AS #1: PRINT #1, "a"; CHR$(10); "b": PRINT #1, CHR$(26); : CLOSE
OPEN "D.TXT" FOR APPEND AS #1: PRINT #1, "c": CLOSE
OPEN "D.TXT" FOR INPUT AS #1
LINE INPUT #1, a$: LINE INPUT #1, b$: PRINT LEN(a$); b$; EOF(1)
CLOSE
OPEN "U.TXT" FOR OUTPUT AS #1: PRINT #1, "1,x"; CHR$(10); CHR$(10); "y"; CHR$(10); : CLOSE
OPEN "U.TXT" FOR INPUT AS #1
INPUT #1, n, a$, b$: LINE INPUT #1, c$: PRINT n; a$; "["; b$; "]"; c$; EOF(1)
