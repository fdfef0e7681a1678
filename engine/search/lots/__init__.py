"""What the stages for production plans share."""
