"""From the sheets that people keep to the request's tables. `table_set` has the steps in order."""
