"""`multiply`, `shift`, `truncate` and `clip`, for any univariate law."""

KEYS = ("multiply", "shift", "truncate", "clip")
