"""Treatment and storage: raw water, filters, washing, chemicals and reservoirs."""
