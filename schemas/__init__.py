"""The contract: what a request may hold, and what an answer looks like."""
