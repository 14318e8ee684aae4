"""Chains: events that repeat until they exit."""
