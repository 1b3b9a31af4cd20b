"""Start the server, and shut it down gracefully."""

import asyncio
import signal
import socket
from collections.abc import Callable

import uvicorn

from ebmt_prolog.app.server.app import create_app
from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.settings import FILE_SECONDS, MAX_HEAD, Settings
from ebmt_prolog.support.errors import EbmtError


def run(settings: Settings, announce: Callable[[Service, str], None]) -> None:
    """Serve until SIGTERM or Ctrl-C. `announce` gets the link once the models are loaded."""
    with _listen(settings.host, settings.port) as listener:
        asyncio.run(_serve(Service(settings), listener, announce))


def _listen(host: str, port: int) -> socket.socket:
    """A request that comes while the models load waits in this socket's queue."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise EbmtError(
            f"cannot listen on {host}, port {port}: {reason}; choose with --host and --port"
        ) from error
    # Otherwise each answer's body waits 40 ms for its headers to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


async def _serve(
    service: Service, listener: socket.socket, announce: Callable[[Service, str], None]
) -> None:
    # No access log: URLs hold tokens and the users' text.
    config = uvicorn.Config(
        create_app(service),
        http="h11",
        ws="none",
        lifespan="off",
        log_config=None,
        log_level="error",
        access_log=False,
        server_header=False,
        proxy_headers=False,
        h11_max_incomplete_event_size=MAX_HEAD,
        timeout_graceful_shutdown=int(FILE_SECONDS),
    )
    server = uvicorn.Server(config)
    await service.open()
    # uvicorn raises the signal again when it has finished, and this handler makes that harmless.
    signal.signal(signal.SIGTERM, lambda *_: setattr(server, "should_exit", True))
    try:
        settings = service.settings
        host, port = settings.host, listener.getsockname()[1]
        url = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
        # A token that the user gave is theirs to keep out of logs.
        announce(service, url if settings.token else f"{url}key/{settings.made_token}/")
        await server.serve([listener])
    finally:
        await service.pool.close()
