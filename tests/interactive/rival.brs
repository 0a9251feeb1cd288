open #1: "name=stock,noshr",internal,input locked ignore
pr "refused "&str$(err)
open #1: "name=stock,shr,wait=0",internal,outin,relative
on locked goto Busy
for record=2 to 1 step -1 : gosub Show : next record
record=3 : gosub Show
stop
Show: read #1,using "form n 4",rec=record: count
pr "read "&str$(count) : return
Busy: pr "busy "&str$(err)&" on "&str$(record) : linput go$ : retry
