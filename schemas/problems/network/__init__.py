"""Network problems: their tables, their rules and their warnings."""
