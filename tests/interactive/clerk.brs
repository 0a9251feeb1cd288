! Does what each line of input says, to a shared keyed file.
Entry: form n 6,c 40
on error goto Failed
do
	input order$,first,last eof Done
	if order$='open' then
		open #1: 'name=ledger,kfname=ledger.key,recl=46,kps=1,kln=6,use,shr,wait=0',internal,outin,keyed
	else if order$='add' then
		for number=first to last
			write #1,using Entry: number,rpt$(str$(mod(number,10)),40)
			if mod(number,100)=0 then pr 'wrote '&str$(number)&';' : sleep(0)
		next number
	else if order$='audit' then
		dim note$*40
		for number=first to last
			read #1,using Entry,key=cnvrt$('n 6',number),release: found,note$
			if note$<>rpt$(str$(mod(number,10)),40) then pr 'garbled'
		next number
	else if order$='move' then
		rewrite #1,using 'form n 6',key=cnvrt$('n 6',first): last
	else if order$='delete' then
		delete #1,key=cnvrt$('n 6',first):
	else if order$='refill' then
		write #1,using Entry,rec=first: last,rpt$(str$(mod(last,10)),40)
	else if order$='seek' then
		restore #1,key=cnvrt$('n 6',first):
	else if order$='report' then
		open #2: 'name=report',display,output
		pr #2: 'total'
		if first then close #2:
	end if
	pr 'ok.'
	Onward: !
loop
Failed: pr 'error '&str$(err)&'.' : goto Onward
Done: end
