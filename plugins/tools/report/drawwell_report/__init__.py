"""Which of a model's inputs drive its output."""

from drawwell_report._sensitivity import sensitivity

__all__ = ["sensitivity"]
