"""`epiroute serve`."""

import argparse
import logging
import sys
from typing import Any

from engine.base.errors import InputError


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("serve", help="serve the dashboard")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8050, help="port to listen on (default: %(default)s)")
    parser.set_defaults(handler=_serve)


def _serve(chosen: argparse.Namespace) -> int:
    if not 0 <= chosen.port <= 65535:
        raise InputError("--port", f"--port must be from 0 to 65535, but it is {chosen.port}.")
    import waitress

    from components.present import urls
    from components.web import health
    from components.web.server import create_server
    from engine.base.limits import LINK_CHARACTERS, UPLOAD_BYTES

    try:
        server = waitress.create_server(
            create_server(),
            host=chosen.host,
            port=chosen.port,
            threads=8,
            ident="",
            max_request_body_size=2 * UPLOAD_BYTES,  # it takes in a whole body before we can refuse it
            max_request_header_size=2 * LINK_CHARACTERS,
        )
    except (OSError, ValueError) as error:
        message = f"Cannot listen on {chosen.host}:{chosen.port} ({error}). Choose another --host or --port."
        raise InputError("--port", message) from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue during a drag is normal
    print("Loading the models. The first start compiles them, which takes a minute or so.", file=sys.stderr)
    health.use_helpers()
    health.wait_until_warm()
    port = getattr(server, "effective_port", chosen.port)
    print(f"EpiRoute is ready at http://{chosen.host}:{port}{urls.url('/')}", file=sys.stderr, flush=True)
    server.run()
    return 0
