' What people earn.
'$INCLUDE: 'STAFF.BI'

' Overtime is paid at time and a half.
FUNCTION Gross# (worker AS Employee)
    paid# = worker.hours
    IF paid# > NormalHours THEN paid# = paid# + (paid# - NormalHours) / 2
    Gross# = paid# * worker.rate
END FUNCTION
