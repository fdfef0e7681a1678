"""What is told of a plan: publishing, the result, diagnoses, shadow prices and differences."""
