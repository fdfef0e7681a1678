"""How one goal is answered."""
