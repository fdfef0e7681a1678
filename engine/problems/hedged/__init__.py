"""One design for many scenarios: their models side by side, with the design's columns in common."""
