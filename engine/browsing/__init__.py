"""Questions to a stored plan, answered without making objects of all its lines."""
