for i=1 to 10 : total+=.1 : next i
if total=1 then pr "exact"
pr str$(round(1.005,2))&" "&str$(int(4.35*100))&" "&str$(mod(-7,3))&" "&str$(10/3)
pr using Row: 2.675,-1234.5,-1234.5,-12,0,12345
Row: form n 5.2,pic(--,---.##),pic(zz,zzz.##cr),pic(zzzz-),pic(zzz),pic(zz/zz/zz)
width=6
pr using Wide: "a",1,2 : pr using Wide: "b",3,4
Wide: form c width,2*n 2,skip 0
pr
pr unhex$(cnvrt$("pd 3.2",-12.34)&cnvrt$("bh 2",-2))
a$=cnvrt$("pic(zz#)",-1) conv ignore
pr str$(err)
pr date$(days(20240229,"ccyymmdd")+1,"month dd, ccyy")&" "&str$(days(10102,"ymd"))
