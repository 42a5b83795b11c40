"""gunicorn's settings: `gunicorn --config python:components.gunicorn_settings app:server`."""

import os
from pathlib import Path
from typing import Any

bind = "127.0.0.1:8050"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)  # one for each core
threads = 8
limit_request_line = 8190  # the most that gunicorn allows; a page's link has up to 4,000 characters
keepalive = 75  # longer than a proxy's, so that the proxy never writes to a connection that is closing
graceful_timeout = 8  # Docker kills a container 10 seconds after SIGTERM
raw_env = ["OPENBLAS_NUM_THREADS=1"]  # the matrices are small, and idle BLAS threads spin
control_socket_disable = True
worker_tmp_dir = "/dev/shm" if Path("/dev/shm").is_dir() else None  # a slow disk would stall the heartbeat

_CROWDED = 3  # computations that one worker has in hand
_in_hand: set[int] = set()


def pre_request(worker: object, request: Any) -> None:
    """A kept connection stays with one worker, which can end up with most of the users while another idles.

    So a crowded worker hangs up after it has answered, and the next request goes to whichever is quickest to take it.
    Hanging up every time would be simpler, but gunicorn then stands still until the other end has hung up too.
    """
    if request.method == "POST":
        _in_hand.add(id(request))
        if len(_in_hand) >= _CROWDED:
            request.force_close()


def post_request(worker: object, request: object) -> None:
    _in_hand.discard(id(request))
