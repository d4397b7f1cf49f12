"""Inside Excel: the xlwings glue, the ribbon's actions and the add-in that calls them."""
