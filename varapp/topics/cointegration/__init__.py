"""The Cointegration page: orders of integration and the error-correction form."""
