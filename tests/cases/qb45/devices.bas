' Rule: SCRN:, CONS: and KYBD: are the console, and WIDTH # wraps a file's lines.
OPEN "KYBD:" FOR INPUT AS #1
OPEN "scrn:" FOR OUTPUT AS #2
LINE INPUT #1, a$
PRINT #2, a$; TAB(8); "|"
OPEN "NUL" FOR OUTPUT AS #3: PRINT #3, "gone"
OPEN "W.TXT" FOR OUTPUT AS #4: WIDTH #4, 4: PRINT #4, "abcdef": CLOSE #4
OPEN "W.TXT" FOR INPUT AS #4: LINE INPUT #4, b$: PRINT b$; FILEATTR(4, 1)
