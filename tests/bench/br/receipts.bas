! Posts receipts to a keyed file of customers, through FORMs, and prints a paged register with PIC.
! Clauses take an unknown customer and a page that is full; ON CONV takes an amount that is no number.
dim names$*60,holder$*20,entry$*132
Customer: form c 6,c 20,pd 6.2,n 5
Detail: form c 6,x 1,c 20,pic(zz,zz#.##),pic(zzzz#.##),pic(zz,zzz,zz#.##),n 6
names$='AdamsBakerClarkDavisEvansFrankGreenHarrisIrwinJones'

open #1: 'name=customer,kfname=customer.key,recl=37,kps=1,kln=6,replace',internal,outin,keyed
for i=1 to 5000
	start=mod(i,37)+1
	write #1,using Customer: str$(100000+i),names$(start:start+mod(i,9)+4),0,0
next i

open #2: 'name=register,replace,eol=lf',display,output
on conv goto Refuse
seed=1
for i=1 to 250000
	seed=mod(seed*2011+12345,1000003)
	account$=str$(100001+mod(seed,5050))
	if mod(seed,101)=0 then amount$='lost' else amount$=str$(mod(seed,400000)/100)
	amount=val(amount$)
	read #1,using Customer,key=account$: account$,holder$,balance,receipts nokey Refuse
	discount=round(amount*.025,2)
	balance+=amount-discount : receipts+=1 : total+=amount
	rewrite #1,using 'form pos 27,pd 6.2,n 5': balance,receipts
	print #2,using Detail: account$,holder$,amount,discount,balance,receipts pageoflow Heading
	NextReceipt: !
next i
close #1,free: : close #2:

open #2: 'name=register',display,input
do
	linput #2: entry$ eof Checked
	at=mod(check,len(entry$))+1
	check=mod(check*31+ord(entry$(at:at)),1000003)
loop
Checked: close #2,free: : execute 'free customer.key'
print using 'form n 6," refused, total ",pic(zzz,zzz,zz#.##),", check ",n 7': refused,total,check
stop

Refuse: refused+=1
print #2,using 'form c 6," refused: error ",n 4': account$,err pageoflow Heading
goto NextReceipt

Heading: print #2: newpage
print #2,using 'form "Page ",n 5': page+=1
continue
