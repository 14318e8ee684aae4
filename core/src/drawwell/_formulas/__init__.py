"""Formulas: `parsing` reads the text, and `binding` makes of it a `formula.Formula` over rows.

Nothing here knows of samplers, and no text is ever run as Python.
"""
