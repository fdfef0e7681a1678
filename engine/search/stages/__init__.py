"""The stages, a file each. Each takes a board and a turn, and may improve the board's point or its bound."""
