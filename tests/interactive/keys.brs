on fkey 5 goto Five : on attn gosub Attention
pr "spinning"
do : sleep(.002) : loop until cmdkey=12
pr "left by "&str$(cmdkey)
pr "name?" : linput name$
pr name$&" ended by "&str$(cmdkey)
pr "topic?" : linput name$ help Helped
pr "wrong"
Helped: pr "help "&str$(err)&" "&str$(fkey)
input wait=0: late timeout ignore
pr "waited "&str$(fkey)
stop
Five: pr "five "&str$(err) : continue
Attention: pr "attention "&str$(cmdkey) : return
