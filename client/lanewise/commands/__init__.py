"""The `lanewise` command, and those of its parts that need no solver."""
