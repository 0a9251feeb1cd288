' Rule: failures of the file system give BASIC's codes, and names ignore letter case.
ON ERROR GOTO Trap
OPEN "NOWHERE\A.TXT" FOR OUTPUT AS #1
MKDIR "Books"
MKDIR "BOOKS"
OPEN "books" FOR INPUT AS #1
OPEN "BOOKS\Ledger.Dat" FOR OUTPUT AS #1
KILL "books\LEDGER.DAT"
CLOSE
OPEN "books/ledger.dat" FOR INPUT AS #1: PRINT LOF(1): CLOSE
NAME "books\ledger.dat" AS "BOOKS"
RMDIR "books"
OPEN "A*B" FOR OUTPUT AS #1
OPEN "COM1:9600" FOR RANDOM AS #1
OPEN "LPT1:" FOR OUTPUT AS #1
OPEN "X", #1, "A.TXT"
OPEN "A.TXT" FOR OUTPUT AS #256
CHDIR "NOWHERE"
KILL "books\*.*"
KILL "books\*.*"
RMDIR "books"
END
Trap:
PRINT ERR;
RESUME NEXT
