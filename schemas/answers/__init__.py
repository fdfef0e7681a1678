"""What is told of a job: its state, result, plans and events."""
