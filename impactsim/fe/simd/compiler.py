"""Compiler settings and the on-disk cache of compiled kernels."""

import hashlib
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from impactsim.base.digest import PACKAGE, cache_root, sources_in
from impactsim.base.lane_width import WIDTH

Function = TypeVar("Function", bound=Callable[..., Any])

KERNEL_PACKAGES = "fe/simd", "fe/materials", "fe/elements", "fe/solver"
# Kernels never allocate, so reference counting (_nrt) would be pure overhead.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True, "_nrt": False}
_INNER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def _mend_enum_conversion() -> None:
    """Before 0.68, numba raises where an IntEnum does not convert to a type, and should answer None."""
    kind: Any = numba.types.IntEnumMember

    def can_convert_to(self: Any, typing: Any, other: Any) -> Any:
        found = typing.can_convert(self.dtype, other)
        return found and max(found, type(found).safe)

    kind.can_convert_to = can_convert_to


if tuple(numba.version_info[:2]) < (0, 68):
    _mend_enum_conversion()


def inline(function: Function) -> Function:
    """A piece of a kernel that branches, merged into its caller."""
    return cast(Function, numba.njit(forceinline=True, **_INNER)(function))


def routine(function: Function) -> Function:
    """A larger piece of a kernel, compiled once however many callers it has."""
    return cast(Function, numba.njit(**_INNER)(function))


@contextmanager
def _own_cache() -> Iterator[None]:
    config: Any = numba.config
    before, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder())
    try:
        yield
    finally:
        config.CACHE_DIR = before


def kernel(function: Function) -> Function:
    """An entry point that Python calls, cached on disk."""
    with _own_cache():
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))


def callback(function: Callable[..., Any], signature: Any) -> Any:
    """A function that kernels call through its `address`, compiled now and cached on disk."""
    with _own_cache():
        return numba.cfunc(signature, cache=True, error_model="numpy", _nrt=False)(function)


def is_cached(entry: Any) -> bool:
    """Whether calling this kernel will be quick."""
    name = entry.py_func.__name__
    return bool(entry.signatures) or any(Path(entry.stats.cache_path).glob(f"*.{name}-*.nbc"))


def source_digest(package: Path) -> str:
    """Numba watches only the entry point's own file, so the cache is keyed on all of them."""
    digest = hashlib.sha256(f"{numba.__version__} {WIDTH}".encode())
    for path in sources_in(package, KERNEL_PACKAGES):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


@cache
def cache_folder() -> Path:
    """The folder for this code's compiled kernels; a temporary one if the usual one is read-only."""
    folder = cache_root() / source_digest(PACKAGE)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        # Worker processes inherit the variable, and so share this private folder.
        os.environ["IMPACTSIM_CACHE"] = tempfile.mkdtemp(prefix="impactsim-")
        return Path(os.environ["IMPACTSIM_CACHE"]) / folder.name
    return folder
