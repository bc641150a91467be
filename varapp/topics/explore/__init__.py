"""The Explore page: the stationary region, as one or two letters or entries vary."""
