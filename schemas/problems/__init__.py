"""The types of problem: their tables, and the rules that span them."""
