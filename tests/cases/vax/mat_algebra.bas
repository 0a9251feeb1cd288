! INV and DET, a factor, new bounds, and MAT PRINT.
DIM A(2,2), B(3,3), N%(2,2), W$(2)
MAT READ A, W$
DATA 4, 7, 2, 6, up, down
MAT B = INV(A)
PRINT DET; B(1,1); UBOUND(B, 2%)
MAT N% = (2.5) * A
MAT PRINT N%;
MAT B = CON(1,3)
MAT B = B + B
PRINT B(1,3); W$(2)
MAT A = ZER
MAT B = INV(A)
