"""How each platform is set up, and what is tested there."""

import os
import shutil
import subprocess
import sys
import sysconfig
import threading
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PINNED = sorted(f"tests/{path.name}" for path in ROOT.glob("tests/test_pinned_*.py"))
KERNEL = "core/tests/kernel", *PINNED, "-k", "not twin_alone"  # that one starts another Python
THREADS = "core/tests/kernel/test_threads.py", "core/tests/sampling"
HOST = sysconfig.get_python_version()
TEST_PACKAGES = "cloudpickle", "hypothesis", "jsonschema", "mpmath", "pip", "pytest"
_conda_cache = threading.Lock()


def _record(name, version):
    """A package's folder of metadata, and the text of its METADATA."""
    text = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    return f"{name.replace('-', '_')}-{version}.dist-info", text


def _copy_plugin(folder, site):
    """Its modules and entry points. To build a hundred wheels would take longer than the tests."""
    project = tomllib.loads((folder / "pyproject.toml").read_text("utf-8"))["project"]
    for module in folder.glob("drawwell_*/__init__.py"):
        shutil.copytree(module.parent, site / module.parent.name)
    record, text = _record(project["name"], project["version"])
    (site / record).mkdir()
    (site / record / "METADATA").write_text(text)
    with (site / record / "entry_points.txt").open("w", encoding="utf-8") as file:
        for group, points in project.get("entry-points", {}).items():
            print(f"[{group}]", *map(" = ".join, points.items()), sep="\n", file=file)


class Target:
    def __init__(self, folder):
        self.folder, self.prefix, self.log = folder, folder / "python", folder / "log"
        self.variables = os.environ | {
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONDONTWRITEBYTECODE": "",
            "ZIG_GLOBAL_CACHE_DIR": str(folder / "zig"),
        }

    def run(self, *command, cwd=ROOT, **variables):
        """Through pipes, since Python under Wine can use no other standard streams."""
        pipes = {"input": b"", "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with self.log.open("ab", buffering=0) as log:
            log.write(f"$ {' '.join(map(str, command))}\n".encode())
            env = self.variables | variables
            done = subprocess.run(command, cwd=cwd, env=env, timeout=1800, **pipes)
            log.write(done.stdout)
        done.check_returncode()

    def install(self, *arguments, **variables):
        self.run("uv", "pip", "install", "--quiet", "--no-sources", *arguments, **variables)

    def make_python(self, *arguments):
        with _conda_cache:
            self.run(
                *("micromamba", "create", "--yes", "--quiet", f"--prefix={self.prefix}"),
                *("-c", "conda-forge", *arguments),
                CONDA_ADD_PIP_AS_PYTHON_DEPENDENCY="false",
                CONDA_OVERRIDE_GLIBC="2.28",
                CONDA_OVERRIDE_WIN="10",
            )

    def furnish(self, site, *options):
        """With all but the core. Returns a clean copy of that, to be built."""
        packages = "-r", "core/pyproject.toml", *TEST_PACKAGES
        self.install(f"--target={site}", *options, *packages)
        for folder in ROOT.glob("plugins/*/*/pyproject.toml"):
            _copy_plugin(folder.parent, site)
        built = shutil.ignore_patterns("build", "*.so", "*.pyd", "*.egg-info", "tests")
        return shutil.copytree(ROOT / "core", self.folder / "core", ignore=built)

    def test(self, python, *tests, **variables):
        """A kernel's build may fail quietly, so it is imported first."""
        self.run(*python, "-c", "import drawwell._kernel._native as k; print(k.variants())")
        temporary = os.path.relpath(self.folder / "pytest", ROOT)  # Wine cannot tidy the usual one
        options = "--quiet", "-p", "no:cacheprovider", f"--basetemp={temporary}"
        self.run(*python, "-m", "pytest", *options, *tests, **variables)


def _stand_in_for_zig(wheels):
    version = metadata.version("ziglang")
    record, text = _record("ziglang", version)
    with zipfile.ZipFile(wheels / f"ziglang-{version}-py3-none-any.whl", "w") as wheel:
        wheel.write(HERE / "zig_outside_wine.py", "ziglang/__main__.py")
        wheel.writestr(f"{record}/METADATA", text)
        wheel.writestr(f"{record}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{record}/RECORD", "")


def windows(target):
    """Under Wine, where pip has no compiler and must fetch one."""
    prefix, wheels = target.prefix, target.folder / "wheels"
    target.make_python("--platform=win-64", f"python={HOST}")
    options = f"--python={sys.executable}", "--python-platform=windows"
    core = target.furnish(prefix / "Lib/site-packages", *options)
    target.run(
        *(sys.executable, "-m", "pip", "download", "--quiet", f"--dest={wheels}"),
        *("--platform=win_amd64", "--only-binary=:all:", "setuptools"),
    )
    _stand_in_for_zig(wheels)
    target.run(
        *(sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu", "-shared"),
        *("-s", "-O3"),
        *(HERE / "process_prng.c", "-ladvapi32", "-o", prefix / "bcryptprimitives.dll"),
        cwd=core,  # with the kernel's folder and flags, Zig builds its C library only once
    )
    target.variables |= {
        "WINEPREFIX": str(target.folder / "wine"),
        "OUTER_ZIG": str(metadata.distribution("ziglang").locate_file("ziglang/zig")),
        "WINEDEBUG": "-all",
        "WINEDLLOVERRIDES": "ucrtbase=n,b;wbemprox=d;mscoree=d;mshtml=d",
    }
    python = "wine", prefix / "python.exe"
    try:
        target.run("wine", "winecfg", "-v", "win10")
        options = "--verbose", "--no-deps", "--no-compile", "--no-index", f"--find-links=Z:{wheels}"
        target.run(*python, "-m", "pip", "install", *options, f"Z:{core}")
        target.test(python, "tests/platforms/on_windows.py", *KERNEL)
    finally:
        subprocess.run(["wineserver", "--kill"], env=target.variables)  # only this prefix's


def aarch64(target):
    """Cross-built by GCC, and run by qemu-user."""
    prefix, site = target.prefix, target.prefix / f"lib/python{HOST}/site-packages"
    target.make_python("--platform=linux-aarch64", f"python={HOST}")
    host = f"--python={sys.executable}"
    core = target.furnish(site, host, "--python-platform=aarch64-manylinux_2_28")
    target.install(host, f"--target={site}", "--no-deps", core, CC="aarch64-linux-gnu-gcc")
    qemu = "qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-cpu", "cortex-a72"
    target.test((*qemu, "-E", f"LD_LIBRARY_PATH={prefix}/lib", prefix / "bin/python"), *KERNEL)


def _native(target, version, *packages, **variables):
    target.make_python(*packages)
    python = target.prefix / "bin/python"
    core = target.furnish(
        target.prefix / f"lib/python{version}/site-packages", f"--python={python}"
    )
    target.run(python, "-m", "pip", "install", "--quiet", "--no-deps", core, **variables)
    return (python,)


def python_314(target):
    """With no compiler on the path, so that Zig builds the kernel."""
    python = _native(target, "3.14", "python=3.14.*=*_cp314", PATH="", CC="")
    target.install(f"--python={python[0]}", "--group=test")
    folders = (f"core/tests/{name}" for name in ("config", "protocol", "sampling"))
    target.test(python, *folders, "tests/test_every_form.py", *KERNEL)


def free_threaded(target):
    python = _native(target, "3.14t", "python-freethreading=3.14")
    target.test(python, "core/tests/sampling", *KERNEL)
    target.test(python, *THREADS, DRAWWELL_KERNEL="numpy")


TARGETS = {
    "windows": windows,
    "aarch64": aarch64,
    "python3.14": python_314,
    "free-threaded": free_threaded,
}
