execute "config substitute [Data] books"
execute "mkdir [data]"
open #1: "name=[Data]\people,recl=12,new",i,outi,r
Person: form c 4,c 4,pd 4.2
write #1,using Person: "Cy","west",3.5
write #1,using Person: "Al","east",-1.25
write #1,using Person: "Bo","west",2
close #1:
execute "index [Data]\people [Data]\by_name 1 4 -n"
execute "index [Data]\people,[Data]\by_side,5/1,4/4,replace,dupkeys"
open #1: "name=[Data]\people,kfname=[Data]\by_name,shr",i,outi,k
open #2: "name=[Data]\people,kfname=[Data]\by_side,shr",i,outi,k
rewrite #1,using "form pos 5,c 4",key="Cy  ": "bay"
read #2,using Person: who$,side$,owed
pr who$&side$&str$(owed)
read #2,using Person,search="we": who$
read #2,using Person,prior: before$
pr who$&before$
read #1,using Person,key="Al": who$ ioerr ignore
pr str$(err)
read #1,using Person,key>="Am  ": who$,owed conv ignore
pr who$&str$(cnt)&variable$
execute "free [Data]\people" locked ignore
pr str$(err)
delete #1,key="Bo  ":
close #1: : close #2:
execute "copy [Data]\people [Data]\*.old -d"
execute "rename [Data]\people.old kept"
open #3: "name=control,new",d,o
pr #3: "File kept,,,order,,,,,A,N"
pr #3: "Mask 9,4,PD,A"
close #3:
execute "sort control"
open #3: "name=order",i,i
read #3,using "form pd 3": first
pr str$(lrec(3))&" "&str$(first)
close #3,free:
pr str$(exists("order"))
execute "proc nightly" error ignore
pr brerr$
execute "go Last"
pr "wrong"
Last: execute "list 10"
