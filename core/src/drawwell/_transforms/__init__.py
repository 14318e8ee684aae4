"""`multiply`, `shift`, `truncate` and `clip`, for any univariate distribution."""

KEYS = ("multiply", "shift", "truncate", "clip")
