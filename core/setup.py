"""Builds the kernel. It is optional: if that fails, the NumPy twin takes over.

It needs the extensions of GCC or Clang. On Windows, where setuptools would pick MSVC, and where
there is no compiler, the Clang in the package `ziglang` is fetched for the build.
"""

import os
import platform
import shlex
import shutil
import subprocess
import sys
import sysconfig
from glob import glob
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

WANTED = os.environ.get("DRAWWELL_KERNEL", "").strip().lower() != "numpy"
STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")  # free-threaded Python has none
# A fused multiply-add would round differently from the twin.
FLAGS = ["-O3", "-std=c11", "-ffp-contract=off", "-fvisibility=hidden", "-g0"]


def has_compiler() -> bool:
    if sys.platform == "win32":
        return False
    if os.environ.get("CC"):
        return True
    found = shutil.which(shlex.split(sysconfig.get_config_var("CC") or "cc")[0])
    if sys.platform == "darwin" and found and found.startswith("/usr/bin/"):
        # Until Apple's tools are installed, this is a stub that offers to install them.
        return not subprocess.run(["/usr/bin/xcode-select", "-p"], capture_output=True).returncode
    return bool(found)


def zig_target() -> str | None:
    """This platform, if Zig is to build for it. With no target it would tune for this processor."""
    machine = sysconfig.get_platform() if sys.platform == "win32" else platform.machine()
    names = {"win-amd64": "x86_64", "win-arm64": "aarch64", "arm64": "aarch64"}
    machine = names.get(machine, machine)
    linux = "linux-gnu.2.17" if platform.libc_ver()[0] == "glibc" else "linux-musl"
    system = {"win32": "windows-gnu", "darwin": "macos", "linux": linux}.get(sys.platform)
    usual = system and machine in ("x86_64", "aarch64") and sys.maxsize > 2**32
    return f"{machine}-{system}" if WANTED and usual and not has_compiler() else None


def linked_to_python() -> list[str]:
    if sys.platform != "win32":
        return ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
    library = "python3" if STABLE_ABI else "python{}{}t".format(*sys.version_info)
    macros = ["-DMS_WIN64"] if STABLE_ABI else ["-DMS_WIN64", "-DPy_GIL_DISABLED=1"]
    return [*macros, str(Path(sys.base_prefix, "libs", f"{library}.lib"))]


class BuildKernel(build_ext):
    def run(self) -> None:
        # Python prefers a build for its own version, so one left from before would hide this one.
        own = sysconfig.get_config_var("EXT_SUFFIX")
        for folder in (self.build_lib, *(["src"] if self.inplace else [])):
            Path(folder, "drawwell", "_kernel", f"_native{own}").unlink(missing_ok=True)
        super().run()

    def build_extension(self, ext: Extension) -> None:
        if not (target := zig_target()):
            super().build_extension(ext)
            return
        final = Path(self.get_ext_fullpath(ext.name))
        built = Path(self.build_temp, final.name)  # Zig leaves other files beside it
        for path in (built, final):
            path.parent.mkdir(parents=True, exist_ok=True)
        command = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-shared", "-s"]
        command += [*FLAGS, *(f"-D{name}={value}" for name, value in ext.define_macros)]
        command += [*(f"-I{folder}" for folder in self.include_dirs), *ext.sources]
        if subprocess.run([*command, *linked_to_python(), "-o", built]).returncode:
            raise CompileError("Zig could not build it")
        shutil.copyfile(built, final)


kernel = Extension(
    "drawwell._kernel._native",
    sources=sorted(glob("src/drawwell/_kernel/c/*.c")),
    depends=sorted(glob("src/drawwell/_kernel/c/*.h")),
    define_macros=[("Py_LIMITED_API", "0x030B0000")] if STABLE_ABI else [],
    py_limited_api=STABLE_ABI,
    extra_compile_args=[*FLAGS, "-Werror=implicit-function-declaration"],
    libraries=["m"],
    optional=True,
)
setup(
    ext_modules=[kernel] if WANTED else [],
    cmdclass={"build_ext": BuildKernel},
    setup_requires=["ziglang>=0.15,<0.18"] if zig_target() else [],
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if STABLE_ABI else {},
)
