SCREEN 12
VIEW (2, 1)-(7, 3) \ 1, 2
GET (0, 0)-(1, 1).x, a
PSET (1, 2) + 3
