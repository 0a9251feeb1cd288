' Fills orders from a comma-separated file out of a random file of stock, and prints invoices with USING$.
' A TRY block refuses an unknown region, and an order for more than is in stock.
#COMPILE EXE
#DIM ALL
#DEBUG ERROR ON

%PARTS = 5000
%ORDERS = 250000
%SOLD_OUT = 151

TYPE Part
    title AS STRING * 20
    onHand AS LONG
    price AS CUX
END TYPE

FUNCTION PBMAIN () AS LONG
    LOCAL item AS Part, names, order AS STRING, amount, total AS CUX
    LOCAL i, seed, slot, quantity, refused, check AS LONG
    DIM freight(1 TO 96) AS CUX
    FOR i = 1 TO 96
        freight(i) = i * .25
    NEXT
    names = "AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones"

    OPEN "STOCK.DAT" FOR RANDOM AS #1 LEN = SIZEOF(item)
    FOR i = 1 TO %PARTS
        item.title = MID$(names, i MOD 37 + 1, i MOD 9 + 5)
        item.onHand = 1200
        item.price = (i * 7 + 99) / 100
        PUT #1, i, item
    NEXT

    OPEN "ORDERS.CSV" FOR OUTPUT AS #2
    seed = 1
    FOR i = 1 TO %ORDERS
        seed = (seed * 2011 + 12345) MOD 1000003
        PRINT #2, FORMAT$(i, "000000"); ","; FORMAT$(seed MOD %PARTS + 1); ","; FORMAT$(seed MOD 43 + 1); ","; FORMAT$(seed MOD 97)
    NEXT
    CLOSE #2

    OPEN "ORDERS.CSV" FOR INPUT AS #2
    OPEN "INVOICES.TXT" FOR OUTPUT AS #3
    DO UNTIL EOF(2)
        LINE INPUT #2, order
        slot = VAL(PARSE$(order, 2))
        quantity = VAL(PARSE$(order, 3))
        TRY
            amount = freight(VAL(PARSE$(order, 4)))
            GET #1, slot, item
            IF quantity > item.onHand THEN ERROR %SOLD_OUT
            item.onHand -= quantity
            PUT #1, slot, item
            amount += item.price * quantity
            total += amount
            PRINT #3, USING$("& & ### x ###.## = ##,###.##", PARSE$(order, 1), item.title, quantity, item.price, amount)
        CATCH
            PRINT #3, PARSE$(order, 1); " refused: error "; FORMAT$(ERR)
            INCR refused
        END TRY
    LOOP
    CLOSE

    OPEN "INVOICES.TXT" FOR INPUT AS #3
    DO UNTIL EOF(3)
        LINE INPUT #3, order
        check = (check * 31 + ASC(order, check MOD LEN(order) + 1)) MOD 1000003
    LOOP
    CLOSE
    PRINT USING$("###### refused, total #,###,###,###.## check #######", refused, total, check)
    KILL "STOCK.DAT"
    KILL "ORDERS.CSV"
    KILL "INVOICES.TXT"
END FUNCTION
