name$='Ann' : width=5
pr `{{name$}} owes {{width*2+.5}} for {{(uprc$(name$))}}.`
pr using 'form c width,n 3': name$,4
pr str$(1e300*1e300)&' '&str$(-1e-9)&' '&str$(100)&' '&str$(-.25)&' '&str$(9.9999999)
dim cells(3)
on error goto Failed
fnGrow(mat cells(1:2))
execute 'con attr [plain]N'
pr str$(syserr)&syserr$&str$(len(time$('hh:mm:ss')))
stop
def fnGrow(mat part)
	mat part(5)
fnend
Failed: pr str$(err) : continue
