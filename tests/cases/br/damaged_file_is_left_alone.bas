open #1: "name=data,recl=4,new",internal,output
write #1,using "form c 4": "abcd"
close #1:
open #1: "name=data,recl=1",external,outin,relative
rewrite #1,using "form c 1",rec=1: chr$(9)
size=lrec(1) : close #1:
open #1: "name=data,use,recl=4",internal,outin ioerr ignore
pr str$(err)
open #1: "name=data,recl=1",external,outin,relative
read #1,using "form bh 1",rec=1: count
pr str$(count)&" "&str$(lrec(1)-size)
rewrite #1,using "form c 1",pos=9: "?"
close #1:
open #1: "name=data",internal,outin
