dim short$*3, list$(2)*2, n(5)
def fnFill(&text$, mat all$)
  text$="four" soflow Long
  all$(1)="abc" soflow Long
fnend
def fnDouble(mat part)
  mat part=(2)*part
fnend
fnFill(short$, mat list$)
fnFill(plain$, mat list$)
mat n=(1) : fnDouble(mat n(2:3))
n(at+=1)+=5 : n(at+=1)+=5
pr plain$;mat n;
pr
stop
Long: pr "too long" : continue
