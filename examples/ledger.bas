' Shares out each invoice, and carries on past whatever goes wrong.
CONST NoSuchFile = 53

ON ERROR GOTO Trouble
OPEN "DISCOUNT.DAT" FOR INPUT AS #1

FOR invoice% = 1 TO 3
    READ customer$, amount#, parts%
    share# = amount# / parts%
    PRINT USING "\    \ $$#,###.## each"; customer$; share#
NEXT
END

Trouble:
IF ERR = NoSuchFile THEN PRINT "No discounts today.": RESUME NEXT
PRINT "Error"; ERR; "for "; customer$; ": billing it whole."
parts% = 1
RESUME

DATA Adams, 1200, 3
DATA Baker, 80, 0
DATA Clark, 4999.9, 2
