"""Speed and endurance, measured side by side: `make bench`."""
