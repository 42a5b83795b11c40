"""gunicorn's settings: `gunicorn --config python:components.gunicorn_settings app:server`."""

import os
from pathlib import Path

bind = "127.0.0.1:8050"
workers = int(os.environ.get("WEB_CONCURRENCY") or 2)  # one for each core
threads = 8
limit_request_line = 8190  # the most that gunicorn allows; a page's link has up to 4,000 characters
keepalive = 75  # longer than a proxy's, so that the proxy never writes to a connection that is closing
graceful_timeout = 8  # Docker kills a container 10 seconds after SIGTERM
raw_env = ["OPENBLAS_NUM_THREADS=1"]  # the matrices are small, and idle BLAS threads spin
control_socket_disable = True
worker_tmp_dir = "/dev/shm" if Path("/dev/shm").is_dir() else None  # a slow disk would stall the heartbeat
