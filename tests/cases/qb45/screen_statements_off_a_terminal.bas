' Rule: piped output has no escape codes; LOCATE becomes line ends and spaces, and code page 437 becomes UTF-8.
CLS
COLOR 14, 1
LOCATE 3, 4: PRINT "a";
LOCATE , 8: PRINT "b"; CSRLIN; POS(0);
LOCATE 1, 1: PRINT CHR$(201); CHR$(27); "é"
BEEP
PRINT INKEY$; INPUT$(2); ASC(INKEY$); LEN(INKEY$)
LOCATE 26
