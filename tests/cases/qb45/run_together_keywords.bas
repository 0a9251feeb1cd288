10 REMRule: keywords need no spaces on numbered lines, where nothing else can be read.
20 SCORE=2:B=2
30 FORI=1TO2:FORJ=ITOB:PRINTI*J;:NEXTJ,I
40 IFSCORE>1THEN60
50 PRINT"no"
60 GO SUB 80:PRINT SCORE:GO TO 90
80 READA$:PRINTLEFT$(A$,2);:RETURN
85 DATAyes
90 END
