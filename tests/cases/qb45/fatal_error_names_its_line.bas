' Rule: a fatal error gives the line number, the file and the physical line, also after a FUNCTION has returned.
DECLARE FUNCTION Zero% ()
120 PRINT 1 \ Zero%

FUNCTION Zero%
  900 Zero% = ASC("A") - 65
END FUNCTION
