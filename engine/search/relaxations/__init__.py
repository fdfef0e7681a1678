"""Linear relaxations of a board, behind the one interface that the tree and the dive work on."""
