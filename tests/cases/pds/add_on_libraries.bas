'$INCLUDE: 'DATIM.BI'
'$INCLUDE: 'FORMAT.BI'
'$INCLUDE: 'FINANC.BI'
ON ERROR GOTO Refused
moment# = DateSerial#(58, 12, 7) + TimeSerial#(20, 50, 35)
PRINT DateSerial#(1753, 1, 1); DateSerial#(178, 12, 31); DateSerial#(89, 13, 1) - DateValue#("Dec 31, 1989")
PRINT Year&(moment#); Month&(moment#); Day&(moment#); Weekday&(moment#); Hour&(moment#); Minute&(moment#); Second&(moment#)
PRINT DateValue#("30/12/88 2:24 AM"); DateValue#("30-Dec-1988"); DateValue#("12/30/88"); TimeValue#("6:00 PM")
PRINT DateValue#("2/30/88")
PRINT FormatD$(moment#, "m/d/yy h:mm"); "|"; FormatD$(moment#, "dddd d-mmm-yyyy hh:mm:ss AM/PM")
FOR i = 1 TO 9
    READ pattern$
    PRINT FormatI$(5, pattern$); "|"; FormatL$(-5, pattern$); "|"; FormatS$(.5, pattern$); "|"; FormatC$(1234.565@, pattern$)
NEXT
DATA "", 0, "#,##0.00", "$#,##0;($#,##0)", 0.0%, 0.00E+00, #.##, 00-00\h, "0,.0"
PRINT FormatD$(0, "0;;\z\e\r\o"); " "; FormatD$(2.675#, "0.00")
SetFormatCC 33
PRINT FormatD$(1000, "#.##0,00")
SetFormatCC 1

DIM flow#(1 TO 4)
flow#(1) = -1000: flow#(2) = 500: flow#(3) = 400: flow#(4) = 300
payment# = Pmt#(.01, 12, 1000, 0, 0, status%)
PRINT USING "#####.#### "; payment#; PV#(.01, 12, payment#, 0, 0, status%); FV#(.01, 12, -100, 0, 1, status%)
PRINT USING "#####.#### "; NPer#(.01, payment#, 1000, 0, 0, status%); Rate#(12, payment#, 1000, 0, 0, .1, status%)
PRINT USING "#####.#### "; IPmt#(.01, 1, 12, 1000, 0, 0, status%); PPmt#(.01, 1, 12, 1000, 0, 0, status%)
PRINT USING "#####.#### "; NPV#(.1, flow#(), 4, status%); IRR#(flow#(), 4, .1, status%); MIRR#(flow#(), 4, .1, .12, status%)
PRINT SLN#(1000, 100, 9, status%); SYD#(1000, 100, 5, 1, status%); DDB#(1000, 100, 5, 2, status%); status%
PRINT SLN#(1000, 100, 0, status%); status%; IRR#(flow#(), 1, .1, status%); status%
END

Refused: PRINT "error"; ERR: RESUME NEXT
