"""The processes that hold the models, and how tasks reach them."""
