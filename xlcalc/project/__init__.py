"""The typed, validated description of a design. Knows no Excel."""
