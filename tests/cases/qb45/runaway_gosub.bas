' Rule: GOSUB without end is Out of stack space too.
10 GOSUB 10
