"""Derives the dependencies of the package `drawwell` from the plugin folders.

They are plain version pins, which an index or uv's workspace resolves. pip knows no workspace, so
when it builds from the source they say where each package is.
"""

import os
from pathlib import Path
from typing import Any

from catalogue import packages
from hatchling.metadata.plugin.interface import MetadataHookInterface
from pip_sources import sources


class PluginFolders(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        root = Path(self.root)
        plugins = packages(root)
        if not plugins:  # an unpacked sdist, whose PKG-INFO has the pins already
            return
        folders = {"drawwell-core": "core"} | {p.name: p.folder for p in plugins}
        if "PIP_BUILD_TRACKER" in os.environ:
            urls = sources(root, list(folders.values()), "DRAWWELL_EDITABLE" in os.environ)
            lines = {name: f"{name} @ {urls[folder]}" for name, folder in folders.items()}
        else:
            lines = {name: f"{name}=={metadata['version']}" for name in folders}
        others = [lines.pop(p.name) for p in plugins if not p.default]
        metadata["dependencies"] = list(lines.values())
        metadata["optional-dependencies"] = {"all": others}
