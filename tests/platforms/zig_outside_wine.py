"""Stands in for `python -m ziglang` under Wine 8, whose file locks Zig cannot use.

It hands the same arguments to Linux's Zig. Wine cannot wait for that, so a file gives its status.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path


def unix(word):
    word = str(word).replace("\\", "/").replace("Z:/", "/")
    return shlex.quote(word.replace("C:/", f"{os.environ['WINEPREFIX']}/drive_c/"))


folder = Path(tempfile.mkdtemp())
script, log, status = folder / "script", folder / "log", folder / "status"
command = " ".join(map(unix, [os.environ["OUTER_ZIG"], *sys.argv[1:]]))
script.write_bytes(
    f"cd {unix(Path.cwd())} && {command} > {unix(log)} 2>&1; echo $? > {unix(status)}".encode()
)
subprocess.run(["start.exe", "/unix", "/bin/sh", shlex.split(unix(script))[0]])
deadline = time.monotonic() + 1200
while not (status.exists() and status.read_text()) and time.monotonic() < deadline:
    time.sleep(0.2)
print(log.read_text(errors="replace"))
sys.exit(int(status.read_text()))
