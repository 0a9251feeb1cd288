' Rule: signs, overflow, exponents and the errors of PRINT USING.
ON ERROR GOTO Trap
PRINT USING "$$#,###.##-|"; -1234.5; 0
PRINT USING "#.##|"; -.5; 9.999; .125
PRINT USING "+#.#^^^^|##^^^^"; -1250#; 95
PRINT "n"; USING "## of ##."; 1
PRINT USING "&"; 1
PRINT USING "none"; 1
END
Trap:
PRINT "<"; ERR; ">"
RESUME NEXT
