"""Reading the tables of a stability booklet from a spreadsheet or the clipboard."""
