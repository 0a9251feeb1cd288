' Rule: DATE$, TIME$ and ENVIRON change what this program sees.
TIME$ = "10:20"
DATE$ = "2/29/96"
PRINT DATE$; " "; LEFT$(TIME$, 4); TIMER >= 37200 AND TIMER < 37800
ENVIRON "LEDGER=1990": PRINT ENVIRON$("LEDGER"); "["; COMMAND$; "]"
DATE$ = "2/30/96"
