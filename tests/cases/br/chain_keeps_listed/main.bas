dim totals(2)
pr "first "&str$(passes)&" "&str$(lost)
if passes then stop
passes=1 : lost=5 : mat totals=(7)
on error goto Never
chain "missing" ioerr ignore
pr str$(err)
chain "progs\second.br", mat totals, passes
Never: pr "wrong"
