"""The working, as blocks of prose and formulas that the pages and the handout both show."""
