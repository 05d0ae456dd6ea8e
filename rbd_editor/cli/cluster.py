"""A Dask cluster as an executor."""

import contextlib
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.version import __version__


@contextlib.contextmanager
def cluster_at(address: str) -> Iterator[tuple[Executor, int]]:
    """With the number of its threads. Dask's own settings say how long to try to connect."""
    client = _connected(address)
    from distributed import KilledWorker

    with client:
        try:
            if not (threads := sum(client.nthreads().values())):
                raise RbdError(tr("The cluster at {address} has no worker.", address=address))
            _check_workers(client, address)
            yield client.get_executor(pure=False), threads
        except (OSError, CancelledError, KilledWorker) as error:
            message = tr("The cluster at {address} did not finish the work.", address=address)
            raise RbdError(f"{message} {error}".rstrip()) from None


def _connected(address: str) -> Any:
    # Without an address Dask would start a cluster of its own.
    if not address.strip():
        raise RbdError(tr("--scheduler needs an address, such as tcp://HOST:8786."))
    try:
        from distributed import Client
    except ImportError:
        message = tr('--scheduler needs Dask. Install RBD Editor with its extra "cluster".')
        raise RbdError(message) from None
    # It would log with a traceback what is reported here.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, TypeError, OverflowError) as error:
        message = tr("No Dask scheduler can be reached at {address}.", address=address)
        raise RbdError(f"{message} {error}") from None


def _check_workers(client: Any, address: str) -> None:
    """Another version could give another result."""

    # A local function is sent whole, so that a worker without the package can still load it.
    def installed() -> str:
        from rbd_editor.common import version

        return version.__version__

    try:
        versions = set(client.run(installed).values())
    except ImportError:
        versions = set()
    if versions != {__version__}:
        raise RbdError(
            tr(
                "Every worker of the cluster at {address} needs RBD Editor {version} installed.",
                address=address,
                version=__version__,
            )
        )
