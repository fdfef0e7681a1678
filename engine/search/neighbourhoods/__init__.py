"""The parts of the large-neighbourhood search: the plan being changed, and the operators."""
