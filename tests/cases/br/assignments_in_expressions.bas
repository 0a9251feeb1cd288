! An assignment is a value, even where it changes what the rest of its statement uses
dim w(3), m$(2)*4, rows$(2)*3
def fnBoth(mat a$, mat b$)
  mat a$=("ab") : b$(1)=b$(1)&"c"
fnend
w(1)=w(2)=w(3)=4
m$(1)=m$(2)="x"
w(w(1)-=2)=9
s$="a"
pr s$&(s$:="b")&s$;mat w;mat m$;
pr
fnBoth(mat rows$,mat rows$)
on soflow ignore
pr using "form c 2,c 3": rows$(1),rows$(2)
