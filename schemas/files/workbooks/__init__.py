"""Workbooks. python-calamine reads the values, and a file for each format finds the rest."""
