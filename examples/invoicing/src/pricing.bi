' One line of an order.
TYPE OrderLine
    code AS STRING * 6
    quantity AS INTEGER
END TYPE

CONST NoSuchItem = 200
