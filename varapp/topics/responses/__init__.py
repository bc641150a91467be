"""The Shocks and paths page: impulse responses, variance decompositions and simulation."""
