print fields "1,1,c 6;1,10,n 5.1": "Total:",12.34
print
age=40
rinput fields "3,1,cu 4;4,1,n 3": name$,age
print name$&str$(age)
input a,b$
linput c$
print str$(a)&b$&c$&str$(cmdkey)
