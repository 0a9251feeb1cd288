on zdiv gosub Mend
def fnHalf(n)
  fnHalf=n/two
fnend
pr str$(fnHalf(9))
end
Mend: two=2 : return
