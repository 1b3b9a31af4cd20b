"""What makes one derivation better than another: features and the models behind them."""
