"""MPS and LP files. HiGHS reads them, once a file for each format has mended what it would misread."""
