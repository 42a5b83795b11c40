"""EpiRoute: `python app.py`, or `gunicorn app:server`."""

import sys

from components.cli import main

if __name__ == "__main__":
    sys.exit(main())

from components.web.health import use_helpers
from components.web.server import create_server

server = create_server()
use_helpers()
