' Draws the wage bill, with a plotter routine that was written in FORTRAN.
TRON
CALLS PlotBars(320, 240)
