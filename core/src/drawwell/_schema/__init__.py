"""Parameter types, forms, and the model of a config file."""
