MACRO Ping = Pong + Pong
MACRO Pong = Ping + Ping
FUNCTION PBMAIN
    PRINT Ping
END FUNCTION
