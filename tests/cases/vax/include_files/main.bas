! Each copy of included code has the line number of its own %INCLUDE; VMS names find files in any case.
10  %INCLUDE "SOURCE:[INC]LIMITS.HB;3"
    DECLARE SPAN WIDTHS
    WIDTHS::TOP = MOST
    ON ERROR GOTO 900
20  %INCLUDE "[.inc]divide"
30  %INCLUDE "[.inc]divide"
40  PRINT WIDTHS::TOP
%IF %DECLARED(%HAS_LIMITS) AND %VARIANT = 0 %THEN PRINT "declared" %ELSE %ABORT "no limits" %END %IF
%DEFINE TWICE 2% *
    PRINT TWICE 4%
    GOTO 999
900 PRINT ERR; ERL
    RESUME 30 IF ERL = 20%
    RESUME 40
999 END
