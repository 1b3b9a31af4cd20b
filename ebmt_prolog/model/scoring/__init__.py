"""The features of the log-linear model, the models behind them, and the pruning of rules."""
