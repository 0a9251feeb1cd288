' Draws the wage bill.
SCREEN 12
CIRCLE (320, 240), 100
