' A counter that is read after its loop, STATIC variables that do and do not carry over, and NEXT's own overflow.
FOR i% = 1 TO 7 STEP 3: PRINT i%; : NEXT: PRINT i%
FOR j% = 9 TO 1 STEP -4: PRINT j% \ 1 AND 63; : NEXT: PRINT
Tally 2: Tally 0: Tally 3
top% = 32767
FOR k% = 32766 TO top%: PRINT k%: NEXT

SUB Tally (n%) STATIC
    twice% = n% * 2
    IF n% > 0 THEN last% = n%
    total% = total% + twice%
    PRINT twice%; last%; total%
END SUB
