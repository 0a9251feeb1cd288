! Keys that differ only past their sixteenth byte, and changes to records that have been read ahead.
dim key$*20
open #1: 'name=parts,kfname=parts.key,recl=24,kps=1/19,kln=18U/2,new',internal,outin,keyed
for n=40 to 1 step -1
	write #1,using 'form c 18,pic(##),pd 4': 'stainless steel n'&chr$(97+mod(n,2)),n,n
next n
read #1,using 'form c 20',key='STAINLESS STEEL NB07': key$ : pr key$
read #1,using 'form c 20',search='STAINLESS STEEL NB': key$ : pr key$
read #1,using 'form c 20',search='stain': key$ : pr key$
read #1,using 'form c 20',search='STAINLESS STEEL NC': key$ nokey ignore : pr str$(err)
close #1:
open #1: 'name=parts',internal,outin,relative
for n=1 to 20 : read #1,using 'form x 20,pd 4': amount : next n
rewrite #1,using 'form x 20,pd 4',rec=21: 1000
delete #1,rec=22:
do
	read #1,using 'form x 20,pd 4': amount eof Summed
	total+=amount
loop
Summed: restore #1,rec=21: : read #1,using 'form x 20,pd 4': amount
pr str$(total)&' '&str$(amount)
open #2: 'name=notes,new',display,output
pr #2: 'held back'
open #3: 'name=notes',display,input
linput #3: key$ : pr key$
