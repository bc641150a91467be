"""The Stationarity page: det Φ(z), its factors, and its roots against the unit circle."""
