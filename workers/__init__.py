"""Claims runs from the store and solves each in a child process."""
