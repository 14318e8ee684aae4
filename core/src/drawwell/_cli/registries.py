"""The kinds of plugin that only the command uses."""

from drawwell._cli.formats.csv import Csv, ExcelCsv
from drawwell._cli.formats.jsonl import JsonLines
from drawwell._cli.formats.npy import Npy
from drawwell._cli.formats.protocol import Format
from drawwell._registry.discovery import Plugin, Registry

commands = Registry("commands", "command", callable)
schedulers = Registry("schedulers", "scheduler", callable)
formats = Registry(
    "formats", "output format", lambda cls: isinstance(cls, type) and issubclass(cls, Format)
)
formats.local |= {
    "csv": Plugin("csv", Csv),
    "excel": Plugin("excel", ExcelCsv),
    "jsonl": Plugin("jsonl", JsonLines),
    "npy": Plugin("npy", Npy),
}
