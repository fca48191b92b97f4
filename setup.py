"""Has CMake build the Python module and the command, and hands both to setuptools."""
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
BUILD = "build-python"


def version() -> str:
    return str(re.findall(r"project\(besselcert VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        # pip hides a password prompt, so only root gets missing packages installed.
        subprocess.run([str(ROOT / "tools/install-packages"), "--without-sudo"], check=True)
        options = ["-DBESSELCERT_BUILD_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        options += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count() or 1))
        module = Path(self.get_ext_fullpath(extension.name)).resolve()
        for arguments in (
            ["--fresh", "-G", "Ninja", "-S", ".", "-B", BUILD, *options],
            ["--build", BUILD, "--parallel", jobs, "--target", "besselcert_python"],
            ["--install", BUILD, "--strip", "--component", "python", "--prefix", str(module.parent)],
        ):
            subprocess.run(["cmake", *arguments], cwd=ROOT, check=True)
        programs = [os.path.relpath(module.parent / name, ROOT) for name in ("besselcert", "besselcert-host")]
        self.distribution.data_files = [("bin", programs)]


setup(
    version=version(),
    packages=["besselcert"],
    package_dir={"": "tools/python"},
    package_data={"besselcert": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("besselcert._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    options={"build": {"build_base": BUILD}},
)
