Q% = 1% / ZERO%
