open #1: "name=stock,recl=4,new,shr",internal,outin,relative
write #1,using "form n 4": 1
write #1,using "form n 4": 2
read #1,using "form n 4",rec=1: count
pr "holding"
linput go$
rewrite #1,using "form n 4": 10
write #1,using "form n 4": 3
read #1,using "form n 4",rec=3: count
pr "holding again"
linput go$
