"""Request in, verified plans out."""
