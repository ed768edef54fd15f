"""How large a run's files are, and what it would write without compact, as src/steps/run/plain-size.ts reckons it."""

import os

from .declared import JOB_TABLE, STEP_TABLE
from .subjects import Subjects


def size_of(path: str) -> int:
    """A file that a host has yet to make, or that is in remote storage, counts as empty."""
    return os.path.getsize(path) if os.path.isfile(path) else 0


def bases_in(fasta: str) -> int:
    return size_of(fasta) * (STEP_TABLE["gzippedFastaFactor"] if fasta.endswith(".gz") else 1)


def rows_of(library: dict) -> float:
    files = library["bams"] + library["reads"] + library["count_tables"]
    covered = JOB_TABLE["plainSize"]["rowsPerReadByte"] * sum(map(size_of, files))
    return covered if library["cells"] else min(bases_in(library["fasta"]), covered)


def plain_bytes(subjects: Subjects) -> float:
    mean_rows = sum(map(rows_of, subjects.libraries.values())) / max(1, len(subjects.libraries))
    row_bytes = JOB_TABLE["plainSize"]["rowBytes"]
    return sum(mean_rows * size * len(subjects.keys(scope)) for scope, size in row_bytes.items())
