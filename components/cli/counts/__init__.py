"""What `epiroute forecast`, `fit` and `backtest` do. `components.cli.calibration` declares their flags."""
