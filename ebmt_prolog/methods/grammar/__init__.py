"""Grammar that all methods share: word classes and features, agreement and joints."""
