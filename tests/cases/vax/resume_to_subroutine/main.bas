10 ! Bare RESUME cannot go back into another unit. ERL is that unit's line, until an EXIT HANDLER passes the error on.
   ON ERROR GOTO 90
20 CALL FAILS(-1%)
30 CALL FAILS(0%)
90 PRINT ERR; ERL; ERN$
   RESUME 30 IF ERL = 20%
   RESUME
99 END
