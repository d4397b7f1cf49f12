"""The stake table, which may be on any sheet and in either layout."""
