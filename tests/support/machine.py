"""A user's computer, for tests/installs: a folder outside the checkout, with a new environment."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
TOOLS = Path(sys.executable).parent  # has pipx and uv


class Machine:
    def __init__(self, folder):
        self.folder, self.bin = folder, folder / "env" / "bin"
        folder.mkdir(exist_ok=True)
        others = ("PYTHONPATH", "VIRTUAL_ENV", "UV_PYTHON", "UV_PROJECT_ENVIRONMENT")
        self.variables = {key: value for key, value in os.environ.items() if key not in others} | {
            "PATH": os.pathsep.join([str(self.bin), str(TOOLS), os.environ["PATH"]]),
            "PIP_COMPILE": "0",  # compiling SciPy would take most of the time
            "PYTHONDONTWRITEBYTECODE": "",
            "PIPX_HOME": str(folder / "pipx"),
            "PIPX_BIN_DIR": str(self.bin),
            "PIPX_MAN_DIR": str(folder / "man"),
            "PIPX_DEFAULT_BACKEND": "pip",
            "UV_TOOL_DIR": str(folder / "uv"),
            "UV_TOOL_BIN_DIR": str(self.bin),
        }

    def with_pip(self):
        self.run(sys.executable, "-m", "venv", "env")
        return self

    def run(self, *words, status=0, **variables):
        done = subprocess.run(
            list(map(str, words)),
            cwd=self.folder,
            env=self.variables | variables,
            capture_output=True,
            text=True,
            timeout=1800,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def clone(self, name="clone"):
        """Of the checkout as git has it, so that no earlier build comes along."""
        self.run("git", "clone", "--quiet", ROOT, name)
        return self.folder / name

    def kernel(self):
        return json.loads(self.run("drawwell", "info", "--json").stdout)["kernel"]

    def main_job(self, compiled=True):
        shutil.copy(ROOT / "docs" / "examples" / "clinic.toml", self.folder)
        self.run("drawwell", "sample", "clinic.toml", "-n", 100_000, "--seed", 1, "-o", "draws.csv")
        rows = (self.folder / "draws.csv").read_text().splitlines()
        assert len(rows) == 100_001
        assert (self.kernel() != "numpy") == compiled
        return rows

    def follow_advice(self, *words):
        """Run a command that lacks a plugin, then what its error says, then the command again."""
        command = self.run("drawwell", *words, status=2).stderr.partition("Run: ")[2].strip()
        self.run("sh", "-c", command)
        self.run("drawwell", *words)
        return command
