"""Valid inequalities that tighten a relaxation, a file for each family."""
