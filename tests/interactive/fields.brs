open #1: "srow=5,scol=10,rows=4,cols=20,border=s,caption=Pay",display,outin
pr #1,fields "1,2,c 5,r": "Name:"
rate=12.5
rinput #1,fields "1,8,cu 4,u;2,8,n 6.2": name$,rate
pr name$&"/"&str$(rate)&"/"&str$(curfld)&"/"&str$(cmdkey)
rinput select "10,1,c 3;11,1,c 3": "one","two"
pr "chose "&str$(curfld)
