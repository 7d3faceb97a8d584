"""Read a matrix that NumPy or MATLAB saved. Nothing in the file is run: there are no pickles."""

import math
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd
from scipy.io import loadmat, whosmat

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.frames import read_frame
from kuramoto_bayes.reading.formats.grid import Grid
from kuramoto_bayes.reading.headings import time_rank
from kuramoto_bayes.reading.wording import damaged, listed, quoted


def read_matrix(source: str, data: bytes, variable: str | None) -> Grid:
    with damaged(source, "file of numbers"):
        if data.startswith(b"\x93NUMPY"):
            matrix, times = _numpy(source, data), None
        else:
            source, matrix, times = _matlab(source, data, variable)
    if not matrix.size or matrix.ndim not in (1, 2) or matrix.dtype.kind not in "iufV":
        raise InputError(
            f"{source} is an array of {matrix.dtype} and shape {matrix.shape}. Save real numbers "
            "with a row for each time and a column for each series."
        )
    frame = pd.DataFrame(matrix.astype(matrix.dtype.newbyteorder("=")))
    if matrix.dtype.names:
        return read_frame(source, frame)
    if times is not None:
        frame = frame if len(frame) == len(times) else frame.T
        return read_frame(source, frame.rename(columns=lambda n: f"series {n + 1}").set_axis(times))
    return read_frame(source, frame, named=False)


def _numpy(source: str, data: bytes) -> Any:
    stream, npy = BytesIO(data), np.lib.format
    is_first = npy.read_magic(stream)[0] == 1
    shape, _, dtype = (npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0)(stream)
    limits.check(source, math.prod(shape), limits.ENTRIES, "entries")
    if dtype.hasobject:
        raise InputError(f"{source} holds a pickle, which is not safe to open. Save plain numbers.")
    return np.load(BytesIO(data), allow_pickle=False).squeeze()


def _matlab(source: str, data: bytes, wanted: str | None) -> tuple[str, Any, Any]:
    """The matrix, and a vector of its times if the file has one."""
    shapes = {
        name: shape
        for name, shape, kind in whosmat(BytesIO(data))
        if (kind in ("double", "single") or "int" in kind) and math.prod(shape) > 1
    }
    times = [name for name, shape in shapes.items() if time_rank(name) and min(shape) == 1]
    names = [name for name in shapes if name not in times]
    matrices = [name for name in names if min(shapes[name]) > 1] or names
    chosen = [name for name in names if name == wanted] if wanted else matrices
    if len(chosen) != 1:
        raise InputError(
            f"{source} has the matrices {listed(names, 20)}. Choose one with --sheet."
            if names
            else f"{source} holds no matrix of numbers. Save one outside any struct, cell or table."
        )
    (name,) = chosen
    times = [time for time in times if max(shapes[time]) in shapes[name]][:1]
    limits.check(source, math.prod(shapes[name]), limits.ENTRIES, "entries")
    loaded = loadmat(BytesIO(data), variable_names=[name, *times])
    axis = pd.Index(loaded[times[0]].ravel().astype(float), name=times[0]) if times else None
    return f"{source}, variable {quoted(name)}", loaded[name].squeeze(), axis
