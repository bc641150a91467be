"""The Forecasts page: forecasts, Granger causality and each series' univariate ARMA."""
