"""Every univariate function and statistic, worked out from the few that an author gave.

All functions here take and return flat arrays, and run with NumPy's warnings switched off.
`upper` selects the side: False for cdf and quantile, True for ccdf and cquantile.
"""
