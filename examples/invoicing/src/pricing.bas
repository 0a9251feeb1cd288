' The pricing rules. Rust supplies the catalogue.
'$INCLUDE: 'PRICING.BI'
DECLARE FUNCTION UnitPrice# (code$)

DIM SHARED Discount AS DOUBLE, Skipped AS INTEGER

' An item that is not in the catalogue is left out. Any other error is the caller's.
FUNCTION OrderTotal# (order() AS OrderLine)
    ON LOCAL ERROR GOTO Trouble
    Skipped = 0
    FOR i% = LBOUND(order) TO UBOUND(order)
        total# = total# + order(i%).quantity * UnitPrice#(RTRIM$(order(i%).code))
    NEXT
    OrderTotal# = total# * (1 - Discount)
    EXIT FUNCTION

Trouble:
    IF ERR <> NoSuchItem THEN ERROR ERR
    Skipped = Skipped + 1
    RESUME NEXT
END FUNCTION

SUB PrintInvoice (customer$, total#, instalments%)
    each# = total# / instalments%
    PRINT USING "&: # x $$###.##"; customer$; instalments%; each#
END SUB
