10 REM Guess the number, in the style of 1978.
20 RANDOMIZE TIMER
30 N = INT(RND * 100) + 1
40 INPUT "Your guess"; G
50 T = T + 1
60 ON SGN(G - N) + 2 GOTO 70, 110, 90
70 PRINT "Higher."
80 GOTO 40
90 PRINT "Lower."
100 GOTO 40
110 PRINT "Right, in"; T; "tries."
