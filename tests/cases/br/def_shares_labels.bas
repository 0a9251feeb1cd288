! A function may GOSUB or GOTO outside itself, and come back
def fnVisit(n)
  gosub Outside
  x=val("pear") conv Mend
  Back: fnVisit=n+count+x
fnend
pr str$(fnVisit(100)+fnVisit(200))
on 2 gosub Outside, Twice
on 7 goto Outside none Last
Last: pr str$(count)
stop
Twice: count*=2 : return
Outside: count+=1 : return
Mend: x=10 : goto Back
