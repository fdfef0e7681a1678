"""Reads CSV files, workbooks and model files as the same request that JSON would give."""
