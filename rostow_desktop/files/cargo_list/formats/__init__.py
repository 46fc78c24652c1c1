"""The readers of workbooks and web pages. Each gives `Worksheet`s.

A list's meaning also lies in strike-through, number formats, comments and formulas that have no
value. No library gives all of those at speed, so the XML formats are parsed here.
"""
