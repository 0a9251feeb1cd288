TYPE Entry
    title AS STRING * 4
    amount AS WORD
END TYPE

FUNCTION PBMAIN
    LOCAL e AS Entry, s, t AS STRING, n, f AS LONG
    f = FREEFILE
    OPEN "list.txt" FOR OUTPUT AS #f
    WRITE #f, "a,b", 12
    PRINT #f, "second"; 3
    CLOSE #f
    OPEN "list.txt" FOR INPUT AS #f
    FILESCAN #f, RECORDS TO n
    PRINT n;
    INPUT #f, s, n
    LINE INPUT #f, t
    PRINT s; n; t; EOF(f)
    LINE INPUT #f, t
    PRINT ERRCLEAR; LEN(t)
    CLOSE
    OPEN "data.bin" FOR RANDOM AS #1 LEN = SIZEOF(e)
    e.title = "two" : e.amount = 65535
    PUT #1, 2, e
    CLOSE #1
    OPEN "data.bin" FOR BINARY AS #1 BASE = 0
    RESET e
    GET #1, 6, e
    SEEK #1, 6
    GET$ #1, 2, s
    SETEOF #1
    PRINT e.title; e.amount; s; LOF(1); SEEK(1)
    CLOSE #1
    NAME "data.bin" AS "other.bin"
    PRINT ISFILE("data.bin"); DIR$("*.bin"); EOF(9); ERR
    INPUT "Two: ", s, n
    PRINT s; n
    MSGBOX INPUTBOX$("Name?", "Title", "nobody")
    IF MSGBOX("Sure?", %MB_YESNO) = %IDNO THEN ? "no"
END FUNCTION
