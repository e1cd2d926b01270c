"""The executors behind --jobs and --scheduler."""

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import contextmanager

from graphwalk.base.errors import GraphwalkError, InputError, MissingExtra, shown

_CONNECT_SECONDS = 10
_MOST_JOBS = 1_024


@contextmanager
def local_processes(count: int) -> Iterator[Executor]:
    if count > _MOST_JOBS:
        raise InputError(f"--jobs goes up to {_MOST_JOBS:,}; for more, use --scheduler")
    # After Ctrl-C, a helper process frees the pool's locks, and would warn that it had to.
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool
    except BrokenExecutor:
        raise GraphwalkError(
            "a worker process died, perhaps for lack of memory; run again with fewer --jobs, and "
            "continue a survey with --resume"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker() -> None:
    """One BLAS thread each, and no life after the command's."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError as error:
        raise MissingExtra.of("--scheduler", "distributed", "cluster") from error
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError):
        raise InputError(
            f"no Dask scheduler answers at {shown(address)}; start one with `dask scheduler`, and "
            "give the address that it prints"
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=3 * _CONNECT_SECONDS)
            yield client.get_executor(pure=False)
        except (distributed.KilledWorker, CancelledError, TimeoutError, ImportError) as error:
            raise GraphwalkError(
                f"the cluster could not do the work ({error or type(error).__name__}); check that "
                "it has workers with graphwalk installed, and continue a survey with --resume"
            ) from None
