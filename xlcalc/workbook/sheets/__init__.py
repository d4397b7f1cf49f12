"""Results as sheets, authored with openpyxl in a scratch workbook and grafted into the user's."""
