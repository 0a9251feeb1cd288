' Posts entries to a random file of accounts, in CURRENCY, and prints a journal with PRINT USING.
' A local handler refuses an entry with no instalments, and one that would pass the credit limit.
TYPE Account
    number AS LONG
    holder AS STRING * 20
    balance AS CURRENCY
END TYPE

CONST ACCOUNTS = 5000, ENTRIES = 300000, OVERLIMIT = 200
DIM rec AS Account
DIM i AS LONG, seed AS LONG, refused AS LONG, check AS LONG, amount AS CURRENCY, total AS CURRENCY
names$ = "AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones"

OPEN "ACCOUNTS.DAT" FOR RANDOM AS #1 LEN = LEN(rec)
FOR i = 1 TO ACCOUNTS
    rec.number = 100000 + i
    rec.holder = MID$(names$, i MOD 37 + 1, i MOD 9 + 5)
    rec.balance = 0
    PUT #1, i, rec
NEXT i

OPEN "JOURNAL.TXT" FOR OUTPUT AS #2
seed = 1
FOR i = 1 TO ENTRIES
    seed = (seed * 2011 + 12345) MOD 1000003
    amount = (seed MOD 400000 - 190000) * .01@
    IF Post%(seed MOD ACCOUNTS + 1, amount, seed MOD 97) THEN total = total + amount ELSE refused = refused + 1
NEXT i
CLOSE

OPEN "JOURNAL.TXT" FOR INPUT AS #2
DO UNTIL EOF(2)
    LINE INPUT #2, entry$
    check = (check * 31 + ASC(MID$(entry$, check MOD LEN(entry$) + 1, 1))) MOD 1000003
LOOP
CLOSE
PRINT USING "###### refused, total ###,###,###.##- check #######"; refused; total; check
KILL "ACCOUNTS.DAT"
KILL "JOURNAL.TXT"

FUNCTION Post% (slot AS LONG, amount AS CURRENCY, parts AS LONG)
    DIM rec AS Account, tax AS CURRENCY
    ON LOCAL ERROR GOTO Refuse
    days& = 360 \ parts
    tax = amount * .075@
    GET #1, slot, rec
    rec.balance = rec.balance + amount + tax
    IF rec.balance < -9000 THEN ERROR OVERLIMIT
    PUT #1, slot, rec
    PRINT #2, USING "###### \                  \ ### #,###.##- ###.##- #,###,###.##-"; rec.number; rec.holder; days&; amount; tax; rec.balance
    Post% = -1
Done:
    EXIT FUNCTION
Refuse:
    PRINT #2, USING "Slot ##### refused: error ###"; slot; ERR
    RESUME Done
END FUNCTION
