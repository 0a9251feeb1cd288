TYPE Part
    id AS INTEGER
    title AS STRING * 8
    price AS CURRENCY
END TYPE
TYPE Label
    title AS STRING * 8
END TYPE
TYPE Other
    weight AS DOUBLE
END TYPE
DIM SHARED item AS Part
DIM tag AS Label
ON ERROR GOTO Refused

OPEN "stock.mdb" FOR ISAM Part "Parts" AS #1
PRINT BOF(1); EOF(1); LOF(1); FILEATTR(1, 1)
RETRIEVE #1, item
CREATEINDEX #1, "ById", 1, "id"
CREATEINDEX #1, "ByTitle", 0, "title", "price"
Add 3, "nut", 1.5: Add -1, "Bolt", 2: Add 2, "NUT", .25: Add 3, "again", 0
Show ""
Show "ById"
Show "bytitle"
SEEKEQ #1, "nut", 1.5: RETRIEVE #1, item: PRINT item.id; GETINDEX$(1)
SEEKEQ #1, "nut": PRINT EOF(1);
SEEKGT #1, "bolt", 2: RETRIEVE #1, item: PRINT item.id
MOVEPREVIOUS #1: MOVEPREVIOUS #1: PRINT BOF(1); TEXTCOMP("a ", "A"); TEXTCOMP("a", "B")

BEGINTRANS
MOVEFIRST #1: DELETE #1
RETRIEVE #1, item: item.title = "zinc": UPDATE #1, item
mark = SAVEPOINT
Add 9, "washer", 1
Show "ByTitle"
ROLLBACK mark
Show "ByTitle"
ROLLBACK ALL
Add 4, "pin", 3
COMMITTRANS
COMMITTRANS

SETINDEX #1, "Missing"
SETINDEX #1
SEEKEQ #1, 1
CREATEINDEX #1, "2nd", 0, "id"
CREATEINDEX #1, "Colour", 0, "colour"
CREATEINDEX #1, "Titles", 1, "title"
PRINT #1, "text"
KILL "stock.mdb"
OPEN "stock.mdb" FOR ISAM Other "Parts" AS #2
OPEN "stock.mdb" FOR ISAM Other "Weights" AS #2
CLOSE 0, 1, 2

OPEN "STOCK.MDB" FOR ISAM Part "parts" AS #1
OPEN "stock.mdb" FOR ISAM Label "Parts" AS #2
MOVELAST 2: tag.title = "peg": UPDATE 2, tag
Show "ById"
DELETEINDEX #1, "ById": PRINT "["; GETINDEX$(1); "]"
DELETETABLE "stock.mdb", "Weights"
DELETETABLE "stock.mdb", "Weights"
OPEN "plain.txt" FOR OUTPUT AS #3: PRINT #3, "text": CLOSE #3
OPEN "plain.txt" FOR ISAM Part "Parts" AS #3
END

Refused: PRINT "error"; ERR: RESUME NEXT

SUB Add (id%, title$, price@)
    item.id = id%: item.title = title$: item.price = price@
    INSERT #1, item
END SUB

SUB Show (index$)
    SETINDEX #1, index$
    DO UNTIL EOF(1)
        RETRIEVE #1, item
        PRINT item.id; RTRIM$(item.title);
        MOVENEXT #1
    LOOP
    PRINT
END SUB
