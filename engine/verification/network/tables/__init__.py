"""A file for each table, with one function, `check`. All are run, and none depends on another."""
