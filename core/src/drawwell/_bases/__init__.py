"""Base classes that save an author work. Each is built on the protocol, and is optional."""
