"""Read columns from users' data files, however a person or a spreadsheet saved them."""

from drawwell._data.column import Column
from drawwell._data.durations import TimeUnit
from drawwell._data.spelling import DecimalMark
from drawwell._data.table import ColumnKey, Table

__all__ = ["Column", "ColumnKey", "DecimalMark", "Table", "TimeUnit"]
