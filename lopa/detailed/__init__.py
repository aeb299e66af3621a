"""The sheet of the detailed analysis (LOPA): table 9 and Bilaga 4 of Johansson (2006)."""
