"""What the rules ask of a run: where a result lies, a job's files, and which jobs the run asks for."""

import os
import re
from collections.abc import Callable, Iterator

from snakemake.io import temp

from .contrasts import contrasts_of
from .declared import JOB_TABLE, JOBS, SCOPES
from .inputs import Inputs
from .sheet import Sample, same_reads, unsafe_character
from .sizes import plain_bytes
from .subjects import Subjects

# They come from the sheet, and so through its storage provider.
READS = ("reads", "mates", "bams", "files", "count_tables")


def values_of(subject: dict, variable: str) -> list:
    value = subject.get(variable)
    value = value() if callable(value) and not isinstance(value, str) else value
    return value if isinstance(value, list) else [value] if value else []


def holds(subject: dict, facts: list[str]) -> bool:
    return all(bool(values_of(subject, fact.lstrip("!"))) != fact.startswith("!") for fact in facts)


def fill(template: str, subject: dict) -> list[str]:
    """One text for each value of the variables in braces, and so none if one of them has none."""
    found = re.search(r"\{(\w+)\}", template)
    if not found:
        return [template]
    rests = fill(template[found.end() :], subject)
    return [template[: found.start()] + value + rest for value in values_of(subject, found[1]) for rest in rests]


class Plan:
    def __init__(self, samples: list[Sample], settings: dict, failed: list[str] | None, inputs: Inputs, checkpoints):
        """`failed` are the samples to do without, when a run is being finished after a failure."""
        self.settings, self.failed, self.inputs, self.checkpoints = settings, failed, inputs, checkpoints
        self.subjects = Subjects(samples, settings, failed or [], self._bytes_of)
        self.subjects.run["reported"] = self._reported
        self.subjects.run["checksum_lists"] = self._checksum_lists
        if failed is not None:
            self.subjects.run["small_inputs"] = list(filter(os.path.exists, self.subjects.run["small_inputs"]))
        presets = {name: (settings | each[0].own).get("preset") for name, each in self.subjects.members.items()}
        self.warnings = list(same_reads(samples))
        self.subjects.contrasts = contrasts_of(presets, settings, self.warnings.append)
        libraries = self.subjects.libraries.items()
        if bare := [name for name, library in libraries if library["wants_molecules"] and library["count_tables"]]:
            self.warnings.append(
                "Count tables hold no single molecules, "
                f"so pairs and ensembles go without these libraries: {', '.join(bare)}."
            )
        if not settings["compact"] and (size := plain_bytes(self.subjects)) > JOB_TABLE["plainSize"]["mostBytes"]:
            self.warnings.append(
                f"This run will write about {round(size / 1e9)} GB of tables. "
                "With compact they take a sixth of that or less, and have the same values."
            )

    def _bytes_of(self, library: dict) -> int:
        if all(map(self.inputs.is_ready, library["bams"])):
            return sum(map(os.path.getsize, library["bams"]))
        with self.checkpoints.modtector_measure.get(library=library["library"]).output.size.open() as size:
            return int(size.read().split()[0])

    def at(self, path: str) -> str:
        for name in ("first_condition", "csv"):
            path = path.replace(f"{{{name}}}", self.subjects.run[name])
        return os.path.normpath(os.path.join(self.settings["outdir"], path))

    def bulky(self, output: str) -> str:
        return temp(output) if self.settings["discard_alignments"] else output

    def summaries_of_tables(self, wildcards) -> list[str]:
        """Those that lie beside the tables that the sheet gives."""
        tables = self.subject("library", wildcards)["count_tables"]
        beside = [re.sub(r"(?i)(\.csv)?(\.gz)?$", ".summary.json", str(table), count=1) for table in tables]
        return self.inputs.locate(list(filter(os.path.exists, beside)), are_reads=False)

    def subject(self, scope: str, wildcards) -> dict:
        return self.subjects.get(scope, *(wildcards[key] for key in SCOPES[scope]))

    def files(self, scope: str, *sources: str) -> Callable:
        """An input function. A source is a result, or with $ the user's files in that variable."""

        def paths(subject: dict, source: str) -> list[str]:
            if not source.startswith("$"):
                return [self.at(path) for path in fill(source, subject)]
            return self.inputs.locate(values_of(subject, source[1:]), are_reads=source[1:] in READS)

        return lambda wildcards: [path for each in sources for path in paths(self.subject(scope, wildcards), each)]

    def pattern(self, kind: str, wildcard: str) -> str:
        """A wildcard constraint that matches just the subjects that can have this kind of job."""
        if wildcard == "chunk":
            return r"\d+"
        scope = {"first": "condition", "second": "condition", "name": "foreign"}.get(wildcard, wildcard)
        names = [
            name for (name,) in self.subjects.keys(scope) if holds(self.subjects.get(scope, name), JOBS[kind]["only"])
        ]
        return "|".join(map(re.escape, names)) or "(?!)"

    def structure_files(self) -> list[str]:
        """A folder's own time does not change when a file in it is edited."""
        folders = [path for path in values_of(self.settings, "structure") if os.path.isdir(path)]
        paths = sorted(entry.path for folder in folders for entry in os.scandir(folder) if entry.is_file())
        return [path for path in paths if not unsafe_character(path)]

    def asked(self, first_chunk_only: bool = False) -> Iterator[tuple[dict, dict]]:
        """The run's jobs, each as its declaration and its subject."""
        for scope in SCOPES:
            # Whether a library is split depends on its size, which may not be known yet.
            jobs = [job for job in JOBS.values() if job["scope"] == scope]
            jobs = [job for job in jobs if not (first_chunk_only and "split" in job["when"])]
            for keys in self.subjects.keys(scope, first_chunk_only):
                subject = self.subjects.get(scope, *keys)
                yield from ((job, subject) for job in jobs if holds(subject, job["only"] + job["when"]))

    def main_result(self, sample: str) -> str:
        """A sample without it has failed."""
        subject = self.subjects.samples[sample]
        return fill(JOBS["sites" if subject["chemistry"] else "norm"]["outputs"][0], subject)[0]

    def _reported(self) -> list[str]:
        """Not the profile that an earlier run made for a sample that has now failed."""
        stale = [self.main_result(name) for name in self.failed or []]
        paths = [fill(job["outputs"][0], subject)[0] for job, subject in self.asked() if job["isReported"]]
        return [path for path in paths if path not in stale] or JOBS["report"]["outputs"][:1]

    def _checksum_lists(self) -> list[str]:
        return [fill(job["checksums"], subject)[0] for job, subject in self.asked() if "checksums" in job]

    def results(self, joining_only: bool = False) -> list[str]:
        """Everything that the report shows, side files included."""
        return [
            self.at(fill(output, subject)[0])
            for job, subject in self.asked(first_chunk_only=joining_only)
            if job["isReported"] and (not joining_only or job["scope"] in JOB_TABLE["joiningScopes"])
            for output in job["outputs"]
        ]

    def before_report(self, wildcards) -> list[str]:
        return self.results() + [self.at(path) for path in self._checksum_lists()] if self.failed is None else []
