TYPE Entry
  id AS INTEGER
END TYPE
DECLARE SUB Report ()
DIM totals(2)
COMMON SHARED /Books/ totals(), last AS Entry, spare()
