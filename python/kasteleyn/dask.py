"""Runs `kasteleyn scan` on a Dask cluster.

The local program reads the input and writes the output as it always does, so order, `--resume`
and `--shard` behave the same. It hands batches of lines to this module, which has a worker scan
each one. Workers need this package, and no shared file system.
"""

import argparse
import json
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from queue import SimpleQueue
from typing import IO, TYPE_CHECKING, Any, TypedDict

from . import find_binary

if TYPE_CHECKING:
    from distributed import Client, Future

__all__ = ["main"]


class _Job(TypedDict):
    version: str
    arguments: list[str]
    init: str | None
    loaded: list[str]


def _is_wanted() -> bool:
    """On a worker: whether anyone still waits for this task. Dask cannot stop a running one."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    is_closing = worker.status.name in ("closing", "closed")
    return task is not None and task.state != "cancelled" and not is_closing


def _run_while_wanted(command: list[str]) -> tuple[int, str]:
    """The command's exit status and messages."""
    with subprocess.Popen(command, stderr=subprocess.PIPE, encoding="utf-8", errors="replace") as run:
        while True:
            try:
                _, messages = run.communicate(timeout=0.2)
                return run.returncode, messages.strip()
            except subprocess.TimeoutExpired:
                if not _is_wanted():
                    run.kill()


def _check_loaded(job: _Job, note: Path) -> None:
    """Workers read the files that `--init` loads from their own disks, which may be out of date."""
    identity, _ = json.JSONDecoder().raw_decode(note.read_text(encoding="utf-8"))
    for source in identity.get("loaded", []):
        if source["sha256"] not in job["loaded"]:
            raise RuntimeError(f"a worker's {source['file']} differs from the one that the scan began with")


def _scan_batch(job: _Job, lines: str) -> str:
    """On a worker: the output lines for some input lines."""
    binary = find_binary()
    version = subprocess.run([binary, "--version"], capture_output=True, text=True, check=True).stdout
    if job["version"] not in version.split():
        raise RuntimeError(f"a worker has {version.strip()}, but this scan is by version {job['version']}")
    with tempfile.TemporaryDirectory(prefix="kasteleyn-") as folder:
        source, target, init = (Path(folder, name) for name in ("in.jsonl", "out.jsonl", "init.wl"))
        source.write_bytes(lines.encode())
        command = [binary, "scan", str(source), "-o", str(target), "--jobs", "1", *job["arguments"]]
        if job["init"] is not None:
            init.write_bytes(job["init"].encode())
            command += ["--init", str(init)]
        status, messages = _run_while_wanted(command)
        # Status 1 also stands for lines with errors, so the output itself tells success.
        output = target.read_bytes().decode() if target.exists() else ""
        if output.count("\n") != lines.count("\n"):
            raise RuntimeError(f"a worker's scan ended with status {status}: {messages}")
        _check_loaded(job, Path(f"{target}.scan"))
    return output


def _relay(client: "Client", requests: IO[bytes], replies: IO[bytes]) -> None:
    """Submits each batch that the program asks for, and passes back what comes of it."""
    header = requests.readline()
    if not header:
        return
    job: _Job = json.loads(header)
    # Dask forgets a task when its future is dropped.
    pending: dict[int, Future[str]] = {}
    finished: SimpleQueue[int | None] = SimpleQueue()
    ended = threading.Event()

    def reply(number: int) -> None:
        if ended.is_set():
            return
        message: dict[str, Any] = {"batch": number}
        try:
            message["output"] = pending.pop(number).result()
        except BaseException as error:  # A lost scheduler arrives as a cancellation.
            message["failure"] = f"{type(error).__name__}: {error}"
        try:
            replies.write(json.dumps(message).encode() + b"\n")
            replies.flush()
        except OSError:
            ended.set()

    def write_replies() -> None:
        while (number := finished.get()) is not None:
            reply(number)

    threading.Thread(target=write_replies, daemon=True).start()
    try:
        for line in requests:
            if not line.endswith(b"\n"):  # The program was stopped as it wrote.
                break
            request = json.loads(line)
            number = request["batch"]
            # Early batches go first, since the output is written in order.
            future = client.submit(_scan_batch, job, request["input"], pure=False, priority=-number)
            pending[number] = future
            future.add_done_callback(lambda _, n=number: finished.put(n))
    finally:
        ended.set()
        finished.put(None)


def main(arguments: list[str] | None = None) -> int:
    """Runs the command line, and returns its exit status."""
    try:
        return _scan(arguments)
    except KeyboardInterrupt:
        print("Interrupted. Run the same command with --resume to go on.", file=sys.stderr)
        return 128 + signal.SIGINT


def _scan(arguments: list[str] | None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m kasteleyn.dask",
        usage="%(prog)s --scheduler ADDRESS INPUT -e FUNCTION -o OUT.jsonl [options of kasteleyn scan]",
        description="Run a scan on a Dask cluster. See `kasteleyn scan --help` for the other options.",
        allow_abbrev=False,
    )
    parser.add_argument("--scheduler", required=True, metavar="ADDRESS", help="such as tcp://127.0.0.1:8786")
    parser.add_argument("--batch", type=int, default=64, metavar="N", help="diagrams in one task (64)")
    options, scan_arguments = parser.parse_known_args(arguments)
    if not 1 <= options.batch <= 4096:
        parser.error("--batch must be from 1 to 4096")
    try:
        from distributed import Client
    except ImportError:
        parser.exit(1, "error: Dask is not installed. Run: pip install distributed\n")
    try:
        command = [find_binary(), "scan", "--delegate", str(options.batch), *scan_arguments]
        client = Client(options.scheduler)
    except (OSError, ValueError) as error:
        parser.exit(1, f"error: cannot start the scan on {options.scheduler}: {error}\n")
    # Closing the client cancels its tasks, and each worker then ends its batch.
    with client:
        if not client.nthreads():
            print("The scheduler has no workers yet. The scan starts when one joins.", file=sys.stderr)
        scan = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        assert scan.stdin and scan.stdout
        try:
            _relay(client, scan.stdout, scan.stdin)
            return scan.wait()
        finally:
            scan.kill()


if __name__ == "__main__":
    sys.exit(main())
