"""The Autocovariances page: Γ(h) by every method, against the true value."""
