"""The Step by step page: one method for Γ(h), followed with the user's numbers."""
