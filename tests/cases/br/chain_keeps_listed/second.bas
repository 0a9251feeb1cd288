dim totals(2)
pr "second "&str$(sum(totals))&" "&str$(passes)&" "&str$(lost)
passes+=1
chain "main", passes
