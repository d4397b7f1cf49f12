"""Each file format to a Book."""
