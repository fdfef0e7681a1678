"""How a table is declared and checked: kinds, fields, faults and fuzzy numbers."""
