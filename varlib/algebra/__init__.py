"""Exact and certified arithmetic: rationals, balls, polynomials and their roots."""
