"""The commands of `lanewise`, a file for each kind."""
