' Rule: records are packed and little-endian; a short PUT leaves the last record short.
TYPE Inner
  code AS STRING * 3
END TYPE
TYPE P
  id AS LONG
  tag AS Inner
END TYPE
DIM row AS P
row.id = &H44434241: row.tag.code = "xyz!"
OPEN "B.DAT" FOR BINARY AS #1
PUT #1, , row
s$ = "++": PUT #1, 10, s$
PRINT LOF(1); LOC(1); SEEK(1)
SEEK #1, 1: PRINT INPUT$(7, #1); ASC(INPUT$(1, 1))
CLOSE
OPEN "R.DAT" FOR RANDOM AS #1 LEN = 20
s$ = "abcd": PUT #1, 2, s$
GET #1, 2, t$: PRINT t$; LOF(1); LOC(1)
PRINT CVSMBF(MKSMBF$(-2.5)); HEX$(CVL(MKSMBF$(1))); CVDMBF(MKDMBF$(.1#))
