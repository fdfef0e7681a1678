"""The crisp model, its builder, and what turns it into a solver's program."""
