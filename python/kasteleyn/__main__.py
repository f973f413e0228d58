"""Starts the program without relying on PATH, for `python -m kasteleyn` and the wheel's kernelspec.

The kernelspec calls `main` by `-c`, after taking the notebook's folder off the path: under `-m` a
user's `random.py` would be imported. `-P` needs Python 3.11, and `-I` hides a `--user` install.
"""

import os
import signal
import subprocess
import sys

from . import find_binary


def main() -> None:
    try:
        command = [find_binary(), *sys.argv[1:]]
    except FileNotFoundError as error:
        sys.exit(str(error))
    if sys.platform == "win32":
        # Windows has no exec, and Ctrl-C reaches the child by itself.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command))
    else:
        os.execv(command[0], command)


if __name__ == "__main__":
    main()
