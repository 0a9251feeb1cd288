' The handler sets one loop's counter to the largest INTEGER, and only reads the other's.
DEFINT A-Z
DIM t(3)
ON ERROR GOTO Trouble
FOR i = 1 TO 5
    t(i) = i
NEXT
FOR j = 2 TO 4
    t(j) = 12 \ (j - 3)
NEXT
PRINT i; j; t(2); t(3)
END
Trouble:
PRINT ERR; i; j
IF j = 0 THEN i = 32767
RESUME NEXT
