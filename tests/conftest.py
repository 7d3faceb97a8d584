import gc
import os

gc.set_threshold(50_000)  # numba and matplotlib make many objects that stay in use

for pool in ("OMP", "OPENBLAS", "MKL"):
    os.environ.setdefault(f"{pool}_NUM_THREADS", "1")


def pytest_make_parametrize_id(val, argname):
    """Bytes may hold a time stamp, and parallel workers must agree on the names of the tests."""
    return argname if isinstance(val, bytes) else None
