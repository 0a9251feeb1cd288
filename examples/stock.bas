' A stock list, in structured QuickBASIC with no handler.
DEFINT A-Z

' One line of the stock list.
TYPE Item
    title AS STRING * 12
    onHand AS INTEGER   ' Never below zero.
    price AS DOUBLE
END TYPE

CONST ItemCount = 3
DIM stock(1 TO ItemCount) AS Item

FOR i = 1 TO ItemCount
    READ stock(i).title, stock(i).onHand, stock(i).price
NEXT
Sell stock(2), 38

FOR i = 1 TO ItemCount
    PRINT USING "& ### $$###.## &"; stock(i).title; stock(i).onHand; stock(i).price; Advice$(stock(i).onHand)
NEXT

DATA Bolts, 120, .15, Hinges, 40, 2.4, Padlocks, 0, 11

FUNCTION Advice$ (onHand)
    SELECT CASE onHand
        CASE 0: Advice$ = "sold out"
        CASE 1 TO 9: Advice$ = "order more"
        CASE ELSE: Advice$ = "plenty"
    END SELECT
END FUNCTION

' Sells as many as there are.
SUB Sell (goods AS Item, wanted)
    IF wanted > goods.onHand THEN wanted = goods.onHand
    goods.onHand = goods.onHand - wanted
END SUB
