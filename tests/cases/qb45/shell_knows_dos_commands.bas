OPEN "note.txt" FOR OUTPUT AS #1: PRINT #1, "kept": CLOSE
SHELL "MD old"
SHELL "COPY NOTE.TXT old > NUL"
SHELL "REN old\note.txt first.txt"
SHELL "TYPE old\first.txt | MORE"
SHELL "DIR /B old > list.txt"
OPEN "list.txt" FOR INPUT AS #1: LINE INPUT #1, entry$: CLOSE
PRINT entry$
SHELL "DEL *.*"
SHELL "DEL note.txt"
SHELL "TYPE note.txt"
ENVIRON "GREETING=hello"
PRINT "then ";
SHELL "echo $GREETING"
PRINT "done"
