"""Process-wide settings for the tests. They must be applied before NumPy is imported."""

import gc
import os
from pathlib import Path

# Each core has a worker already, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Many tests start the program, which would be compiled anew each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# On AMD's Zen 4, NumPy sorts several times slower with AVX-512 than without, and Monte Carlo sorts.
if (CPU := Path("/proc/cpuinfo")).exists() and "AuthenticAMD" in CPU.read_text():
    os.environ.setdefault("NPY_DISABLE_CPU_FEATURES", "X86_V4 AVX512_ICL AVX512_SPR")
# pyproject.toml's filterwarnings does not reach the processes that tests start.
os.environ["PYTHONWARNINGS"] = "error,ignore::ResourceWarning"
gc.set_threshold(100_000, 10, 10)


def pytest_collection_finish():
    """What is loaded by now stays, so the garbage collector need not search it."""
    gc.freeze()
