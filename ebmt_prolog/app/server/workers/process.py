"""A process that holds the models and runs one task at a time, and the server's end of it."""

import asyncio
import logging
import os
import pickle
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, Self

from ebmt_prolog.support.errors import EbmtError, EngineError
from ebmt_prolog.support.parallel import launch


class WorkerLostError(EngineError):
    def __init__(self) -> None:
        super().__init__("a worker process ended before it answered")


class Worker:
    """The server's end of one process.

    Each task comes with a ticket, a byte that both processes can read and only one will get.
    """

    def __init__(
        self,
        process: asyncio.subprocess.Process,
        streams: tuple[asyncio.StreamReader, asyncio.StreamWriter],
        tickets: tuple[socket.socket, socket.socket],
    ) -> None:
        self._process = process
        self._reader, self._writer = streams
        self._issued, self._issuing = tickets
        self._is_recalled = False
        self.unbegun = 0
        """Once it is killed: how many tasks, the last ones sent, it had not begun."""

    @classmethod
    async def start(cls) -> Self:
        (ours, theirs), tickets = socket.socketpair(), socket.socketpair()
        descriptors = [theirs.fileno(), tickets[0].fileno()]
        with theirs:
            streams = await asyncio.open_connection(sock=ours)
            try:
                process = await asyncio.create_subprocess_exec(
                    *launch.command(__name__, descriptors),
                    stdin=asyncio.subprocess.PIPE,
                    stdout=asyncio.subprocess.DEVNULL,
                    pass_fds=descriptors,
                    env=launch.environment(),
                    start_new_session=True,
                )
            except OSError as error:
                for end in (streams[1], *tickets):
                    end.close()
                raise EngineError(f"cannot start a worker: {error.strerror}") from error
        return cls(process, streams, tickets)

    @property
    def alive(self) -> bool:
        return not (self._reader.at_eof() or self._writer.is_closing())

    async def ask(self, task: Callable[..., Any], *arguments: object) -> Any:
        """What `task(state, *arguments)` returns there. The first task makes the state."""
        self.send(task, *arguments)
        return await self.receive()

    def send(self, task: Callable[..., Any], *arguments: object) -> None:
        message = pickle.dumps((task, arguments))
        if self.alive:
            self._issuing.send(b"t")
            self._writer.write(len(message).to_bytes(4) + message)

    def recall(self) -> bool:
        """Take back the second of two tasks, unless it has begun. Then receive before sending."""
        self._is_recalled = self.alive and _take_ticket(self._issued)
        return self._is_recalled

    async def receive(self) -> Any:
        """The answer to the oldest task that has none yet."""
        try:
            message = await self._read()
            if self._is_recalled:  # It says that it has skipped that one.
                self._is_recalled = False
                await self._read()
        except (EOFError, OSError) as fault:
            self.kill()
            raise WorkerLostError from fault
        except asyncio.CancelledError:
            self.kill()  # Its answer would be taken for the next task's.
            raise
        value, error = pickle.loads(message)
        if error is not None:
            raise error
        return value

    async def _read(self) -> bytes:
        return await self._reader.readexactly(int.from_bytes(await self._reader.readexactly(4)))

    def kill(self) -> None:
        while self._issued.fileno() >= 0 and _take_ticket(self._issued):
            self.unbegun += 1
        if self.alive:
            with suppress(ProcessLookupError):
                os.kill(self._process.pid, signal.SIGKILL)
        for end in (self._writer, self._issued, self._issuing):
            end.close()
        if self._process.stdin is not None:
            self._process.stdin.close()

    async def stop(self) -> None:
        self.kill()
        await self._process.wait()


def work(descriptor: int, ticket_descriptor: int) -> None:
    """The life of a worker: answer tasks until the server goes."""
    # A service manager signals every process at once, and the server still needs its answers.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    launch.begin_work()
    connection, tickets = Connection(descriptor), socket.socket(fileno=ticket_descriptor)
    with suppress(EOFError, OSError):
        opening, arguments = connection.recv()
        _take_ticket(tickets)
        state, error = _attempt(opening, *arguments)
        connection.send((None, error))
        while True:
            message = connection.recv_bytes()
            if _take_ticket(tickets):
                task, arguments = pickle.loads(message)
                connection.send(_attempt(task, state, *arguments))
            else:
                connection.send(None)
    os._exit(0)


def _take_ticket(tickets: socket.socket) -> bool:
    try:
        return bool(tickets.recv(1, socket.MSG_DONTWAIT))
    except BlockingIOError:
        return False


def _attempt(task: Callable[..., Any], *arguments: object) -> tuple[Any, EbmtError | None]:
    try:
        return task(*arguments), None
    except EbmtError as error:
        return None, error
    except Exception as error:
        fault = f"internal fault ({type(error).__name__}: {error})"
        debugging = bool(os.environ.get("EBMT_PROLOG_DEBUG"))
        logging.getLogger(__name__).error("Error: %s", fault, exc_info=debugging)
        return None, EngineError(fault)
