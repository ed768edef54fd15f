"""Holds the output folder, as src/declared/lock.ts describes."""

import atexit
import itertools
import os
import re
import shutil
import signal
import socket
import threading
import time
from pathlib import Path

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from .declared import JOB_TABLE

LOCK = JOB_TABLE["lock"]


def beat_of(path: Path) -> str | None:
    try:
        return path.read_text()
    except OSError:
        return None


def has_ended_here(host: str, pid: str) -> bool:
    try:
        if host == socket.gethostname():
            os.kill(int(pid), 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


def is_beating(path: Path) -> bool:
    first = beat_of(path)
    for _ in range(LOCK["patienceMs"] // LOCK["beatMs"]):
        time.sleep(LOCK["beatMs"] / 1000)
        now = beat_of(path)
        if now != first or now is None:
            return now is not None
    return False


def keep_beating(own: Path, outdir: str, released: threading.Event) -> None:
    for beat in itertools.count(1):
        if released.wait(LOCK["beatMs"] / 1000):
            return
        if not own.exists():
            logger.error(f"Another run has taken {outdir} over, or its lock was removed, so this one stops.")
            return os.kill(os.getpid(), signal.SIGINT)
        own.write_text(str(beat))


def hold_folder(outdir: str) -> None:
    own = Path(outdir, LOCK["folder"], f"{socket.gethostname()}.{os.getpid()}")
    own.parent.mkdir(parents=True, exist_ok=True)
    own.write_text("0")
    released = threading.Event()
    atexit.register(lambda: (released.set(), own.unlink(missing_ok=True)))
    threading.Thread(target=keep_beating, args=(own, outdir, released), daemon=True).start()
    for other in own.parent.iterdir():
        found = re.fullmatch(r"(.*)\.(\d+)", other.name)
        if other == own or not found:
            continue
        if not has_ended_here(*found.groups()) and is_beating(other):
            raise WorkflowError(
                f"Another run is writing to {outdir}: process {found[2]} on {found[1]}. "
                "Wait for it, stop it, or choose another outdir."
            )
        other.unlink(missing_ok=True)
    shutil.rmtree(Path(outdir, JOB_TABLE["published"]), ignore_errors=True)
