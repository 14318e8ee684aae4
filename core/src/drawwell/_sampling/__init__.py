"""Samplers, which join a distribution and a stream, and the tables that the kernel draws from."""
