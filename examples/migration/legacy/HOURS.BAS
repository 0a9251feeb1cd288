' Says how much of a week was overtime.
'$INCLUDE: 'STAFF.BI'
INPUT "Hours"; worked%
PRINT "Overtime:"; (worked% - NormalHours) * -(worked% > NormalHours)
