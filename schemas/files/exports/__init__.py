"""Plans, results and the template, as files for a spreadsheet."""
