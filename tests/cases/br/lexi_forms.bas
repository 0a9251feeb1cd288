! #Define# [[Greeting]] = "hi "
/* A comment
   of two lines */
dim text$*40, parts$(0)*5
text$=[[Greeting]] : text$&="there"
pr text$; !_ the rest is below
   "!"
for n=1 to 3
  #Select# n #Case# 1 # 3
    pr "odd"
  #Case Else#
    pr "even"
  #End Select#
nex n
if n=1 then
  pr "one"
else if n=4 th
  pr "four"
else pr "other"
for j=1 to 5
  if j<3 then next j
pr str$(j)&" "&str$(str2mat("a,b,c",mat parts$,",")) _
   &parts$(srch(mat parts$,"b"))
