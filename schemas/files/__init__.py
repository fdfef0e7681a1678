"""All that reads or writes bytes: JSON, CSV, workbooks, model files and the template."""
