"""Spreads jobs over local processes or a Dask cluster."""

import atexit
import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import Any, TypeVar

import psutil

from impactsim.base.errors import InputError
from impactsim.base.progress import Progress

T = TypeVar("T")
CONNECT_SECONDS = 4
_MOST_ON_WINDOWS = 61  # workers; its pools refuse more
_ahead: dict[int, futures.ProcessPoolExecutor] = {}  # by their size


def available_cores() -> int:
    """The number of cores that this process may use."""
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else os.cpu_count() or 1


class _Inline(futures.Executor):
    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> futures.Future[T]:
        future: futures.Future[T] = futures.Future()
        future.set_result(fn(*args, **kwargs))
        return future


def _start_worker() -> None:
    """Ctrl-C is the parent's to handle, and a worker must not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.set_threshold(100_000)  # as in the command itself
    atexit.register(gc.freeze)  # the parent waits for the exit, so spare it a last collection

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _pool_size(jobs: int | None) -> int:
    return min(jobs or available_cores(), _MOST_ON_WINDOWS if sys.platform == "win32" else 1024)


def _new_pool(jobs: int) -> futures.ProcessPoolExecutor:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads would spin against the workers
    # Not fork: it hangs once threads have run.
    return futures.ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)


def pool_ahead() -> futures.Executor:
    """The pool that `local_workers` will next give for all cores. Each job starts a process."""
    if (jobs := _pool_size(None)) == 1:
        return _Inline()
    return _ahead.setdefault(jobs, _new_pool(jobs))


@contextmanager
def local_workers(jobs: int | None, given: futures.Executor | None = None) -> Iterator[futures.Executor]:
    """The executor that was given, or a pool of `jobs` local processes."""
    jobs = _pool_size(jobs)
    if given is not None or jobs == 1:
        yield given or _Inline()
        return
    pool = _ahead.pop(jobs, None) or _new_pool(jobs)
    try:
        yield pool
    except BaseException as error:
        for process in list(pool._processes.values()):
            process.terminate()
        if isinstance(error, futures.BrokenExecutor):
            problem = (
                "a worker process died. Use fewer jobs if memory ran out; in a Python script, put the "
                "call under `if __name__ == '__main__':`. Finished trials are kept"
            )
            raise InputError(problem) from None
        raise
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def cluster_workers(address: str, progress: Progress) -> Iterator[futures.Executor]:
    """An executor on the Dask scheduler at `address`."""
    where = f"--scheduler {address}"
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("Dask is not installed. Run `pip install '.[cluster]'`", file=where) from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        problem = "no Dask scheduler answers there. Check the address, and that `dask scheduler` runs"
        raise InputError(f"{problem}. Finished trials are kept", file=where) from error
    try:
        if not client.nthreads():
            progress("The scheduler has no workers yet; waiting for them.", None)
        yield client.get_executor(pure=False)
    except KilledWorker:
        problem = "a trial's workers died again and again. Give them more memory. Finished trials are kept"
        raise InputError(problem, file=where) from None
    except futures.CancelledError:
        raise InputError("the scheduler went away. Finished trials are kept: run again", file=where) from None
    finally:
        client.close(timeout=CONNECT_SECONDS)
