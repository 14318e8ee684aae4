"""`multiply`, `shift`, `truncate`, `clip` and `round`, for any univariate distribution."""

KEYS = ("multiply", "shift", "truncate", "clip", "round")
