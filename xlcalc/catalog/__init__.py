"""Catalogues as data, each with its source. All are second-hand, so a workbook may override any entry."""
