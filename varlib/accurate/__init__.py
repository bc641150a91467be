"""The paths behind ``method="auto"``: checked floats first, more digits when needed."""
