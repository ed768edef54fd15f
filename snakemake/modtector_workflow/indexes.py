"""Which libraries can share an aligner's index, by the rules of src/steps/run/indexes.ts."""

import itertools
import os
import re
from pathlib import Path

from .declared import JOB_TABLE
from .sheet import split_words


def value_in(words: list[str], flag: str) -> str | None:
    """The last value that these words give a flag."""
    parts = [part for word in words for part in (word.split("=", 1) if re.match(r"--[\w-]+=", word) else [word])]
    values = [value.lower() for part, value in itertools.pairwise(parts) if part.replace("_", "-") == flag]
    return values[-1] if values else None


def kind_of(subject: dict, conversion: str | None = None) -> tuple[str, str, str]:
    words = split_words(subject.get("align_args", ""))
    preset = value_in(words, "--preset") or subject.get("preset")
    if conversion is None:
        conversion = value_in(words, "--conversion") or JOB_TABLE["conversions"].get(preset, "")
    aligner = value_in(words, "--aligner") or ("auto" if value_in(words, "--aligner-args") is None else "bowtie2")
    return subject["fasta"], conversion.upper(), aligner


class Indexes:
    def __init__(self, run: dict):
        self.given = run.get("index")
        conversion = None
        if self.given and os.path.isdir(self.given):
            named = Path(self.given, "conversion.txt")
            conversion = named.read_text().strip() if named.exists() else ""
        self.runs_kind = kind_of(run, conversion)
        self.owners: dict[tuple, str] = {}

    def choose(self, library: dict) -> dict:
        """The variables of its index: the run's, or else that of the first library of its kind."""
        kind = kind_of(library)
        if kind == self.runs_kind:
            return {"index": self.given, "shared_index": not self.given and "index"}
        owner = self.owners.setdefault(kind, library["library"])
        return {"index": None, "shared_index": f"{owner}.index", "builds_own_index": owner == library["library"]}
