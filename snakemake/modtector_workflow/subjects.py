"""From the sheet's samples to the subjects of src/declared/subjects.ts. Each is a dict of variables."""

import math
import os
from collections.abc import Callable

from snakemake.exceptions import WorkflowError

from snakemake import __version__ as snakemake_version

from .contrasts import chemistry_of
from .declared import JOB_TABLE, OVERRIDES
from .indexes import Indexes
from .labels import POOLED_READS, distinguishing_labels, labels_if_needed
from .sheet import ROLES, Sample, is_count_table, is_fastq, split_words


class Subjects:
    def __init__(self, samples: list[Sample], settings: dict, failed: list[str], bytes_of: Callable[[dict], int]):
        """A condition with a `failed` sample is left out. `bytes_of` measures a library, and is asked as late as can be."""
        self.settings = settings
        self.bytes_of = bytes_of
        self.members: dict[str, list[Sample]] = {}
        for sample in samples:
            if sample.condition:
                self.members.setdefault(sample.condition, []).append(sample)
        sound = [name for name, members in self.members.items() if not any(each.name in failed for each in members)]
        probed = [name for name in sound if not chemistry_of((settings | self.members[name][0].own).get("preset"))]
        is_genome = "annotation" in settings
        self.run = settings | {
            "csv": "csv.gz" if settings["compact"] else "csv",
            "scored": "transcripts" if is_genome else "counts",
            "cell_stage": "transcripts" if is_genome else "treated",
            "first_condition": probed[0] if probed else "none",
        }
        self.libraries: dict[str, dict] = {}
        self._shared: dict[tuple, dict] = {}
        self._indexes = Indexes(self.run)
        self.samples = {sample.name: self._sample(sample) for sample in samples}
        self.conditions: dict[str, dict] = {}
        for name in sound:
            self.conditions[name] = self._condition(name)
        self.contrasts: list[tuple[str, str]] = []
        self.run |= {
            "builds_index": any(library.get("shared_index") == "index" for library in self.libraries.values()),
            "small_inputs": self._small_inputs(),
            "samples": list(self.samples),
            "conditions": list(self.members),
            "input_names": [
                f"{sample.name}:{role}:{len(files)}:{os.path.basename(files[0])}"
                for sample in samples
                for role, files in sample.files.items()
                if files
            ],
            "runner": f"snakemake:{snakemake_version}",
        }

    def _small_inputs(self) -> list[str]:
        values = [
            owner.get(name) for owner in (self.run, *self.libraries.values()) for name in JOB_TABLE["smallInputs"]
        ]
        return sorted({path for value in values if value for path in (value if isinstance(value, list) else [value])})

    def _with_own(self, sample: Sample) -> dict:
        own = self.run | ({"primers": None} if "mask" in sample.own else {}) | sample.own
        return own | {
            "sequences": "annotation" not in own and own["fasta"],
            "genome": "annotation" in own and own["fasta"],
            "chemistry": chemistry_of(own.get("preset")),
        }

    def _products(self, sample: Sample, role: str) -> list[str]:
        """What count is to write besides the cells' sum. A control's cells are not those of the barcodes."""
        asked = self.settings["cell_output"].split(",") * sample.single_cell
        if role != "treated":
            return asked if asked == ["tables"] and not sample.barcodes else []
        own = [product for product in asked if product != "groups" or sample.barcodes]
        # Heterogeneity needs each cell's counts.
        return own + ["matrix"] * (self.settings["heterogeneity"] and set(asked) == {"groups"})

    def _chunk_numbers(self, library: dict) -> list[str]:
        if library["reads"]:
            jobs = len(set(library["labels"])) / self.settings["cells_per_job"]
        elif "cell_tag" in library:
            jobs = self.bytes_of(library) / 1e6 / self.settings["megabytes_per_job"]
        else:
            jobs = len(library["bams"]) / self.settings["cells_per_job"]
        return [f"{index + 1:04}" for index in range(max(1, math.ceil(jobs)))]

    def _library(self, sample: Sample, role: str) -> dict:
        name, files, library = f"{sample.name}.{role}", sample.files[role], self._with_own(sample)
        reads = [path for path in files if is_fastq(path)]
        tables = [path for path in files if is_count_table(path)]
        has_cells = sample.single_cell and not tables
        is_probed_bulk = not sample.single_cell and not library["chemistry"]
        wants_molecules = self.run["molecules"] and is_probed_bulk and role != "denatured"
        library |= {
            "library": name,
            "cells": has_cells,
            "bams": [] if tables else [path for path in files if not is_fastq(path)],
            "reads": reads,
            "count_tables": tables,
            "mates": sample.mates[role],
            "aligned": reads and name,
            "chunks": has_cells and (lambda: self._chunk_numbers(library)),
            "wants_molecules": wants_molecules,
            "keeps_molecules": wants_molecules and not tables,
            "is_untreated": role == "untreated",
            "assay_role": library["chemistry"] and role == "untreated" and "control",
            "barcodes": role == "treated" and sample.barcodes,
            "products": ",".join([*self._products(sample, role), "pooled"]),
        }
        if has_cells and reads and "cell_tag" in library:
            raise WorkflowError(f"{name} has a cell_tag, and {POOLED_READS}")
        if has_cells:
            library["labels"] = distinguishing_labels(reads) if reads else labels_if_needed(library["bams"])
        if has_cells and "cell_tag" in library:
            library["pieces"] = lambda: (count := len(library["chunks"]())) > 1 and str(count)
            library["split"] = lambda: library["pieces"]() and name
        if reads:
            library |= self._indexes.choose(library)
        self.libraries[name] = library
        return library

    def _site_inputs(self, subject: dict) -> dict:
        """A table that the sheet gives cannot be counted again."""
        untreated = subject.get("untreated")
        if subject["chemistry"]:
            return {"site_counts": subject["treated"], "site_control": untreated, "wants_sites": True}
        counts = not subject["cells"] and untreated
        if counts and not self.libraries[untreated]["count_tables"]:
            counts += ".uncollapsed"
        return {"site_counts": counts, "wants_sites": subject["sites"]}

    def _probed(self) -> list[dict]:
        return [condition for condition in self.conditions.values() if not condition["chemistry"]]

    def _sample(self, sample: Sample) -> dict:
        subject = self._with_own(sample) | {"sample": sample.name, "cells": sample.single_cell}
        subject["assayed" if subject["chemistry"] else "probed"] = sample.name
        settings = [
            tuple(split_words(subject.get(name, ""))) if "x-flags-of" in spec else subject.get(name)
            for name, spec in OVERRIDES.items()
        ]
        for role in filter(sample.files.get, ROLES):
            # A control that rows share is counted once, under the name of the first.
            owner = sample.name if role == "treated" else ""
            key = (owner, role, sample.single_cell, *sample.files[role], *settings)
            if key not in self._shared:
                self._shared[key] = self._library(sample, role)
            subject[role] = self._shared[key]["library"]
            if self._shared[key]["keeps_molecules"]:
                subject |= {"with_states": sample.name} if role == "treated" else {"molecule_control": subject[role]}
        products = dict.fromkeys(self._products(sample, "treated"), True)
        return (
            subject | products | self._site_inputs(subject) | {"chunks": self.libraries[subject["treated"]]["chunks"]}
        )

    def _condition(self, name: str) -> dict:
        own = self._with_own(self.members[name][0])
        first = next(iter(self._probed()), own)
        shares_scale = all(own.get(key) == first.get(key) for key in ("fasta", "preset"))
        replicates = [sample.name for sample in self.members[name]]

        def libraries_of(role: str) -> list[str]:
            return list(dict.fromkeys(self.samples[each][role] for each in replicates if role in self.samples[each]))

        return own | {
            "condition": name,
            "assayed" if own["chemistry"] else "probed": name,
            "replicates": replicates,
            "pool": len(replicates) > 1 and name,
            "controls": libraries_of("untreated"),
            "denatured_controls": libraries_of("denatured"),
            "is_first": own is first,
            "scale": shares_scale and not own["chemistry"] and "shared",
        }

    def _chunk(self, name: str, chunk: str) -> dict:
        library, size, number = self.libraries[name], self.settings["cells_per_job"], int(chunk)

        def share(items: list[str]) -> list[str]:
            if library["reads"]:
                cells = {label: at for at, label in enumerate(dict.fromkeys(library["labels"]))}
                jobs = len(library["chunks"]())
                pairs = zip(items, library["labels"])
                return [item for item, label in pairs if jobs * cells[label] // len(cells) == number - 1]
            return items if "cell_tag" in library else items[(number - 1) * size : number * size]

        def files() -> list[str]:
            return [] if "split" in library and library["split"]() else share(library["bams"])

        def piece() -> str | bool:
            pieces = len(library["chunks"]())
            return pieces > 1 and f"{number}/{pieces}"

        return (
            library
            | {"chunk": chunk, "files": files, "piece": piece}
            | {
                "reads": share(library["reads"]),
                "mates": share(library["mates"]),
                "read_labels" if library["reads"] else "cell_labels": share(library["labels"]),
            }
        )

    def _contrast(self, first: str, second: str) -> dict:
        a, b = self.conditions[first], self.conditions[second]
        return self.run | {
            "preset": a.get("preset"),
            "chemistry": a["chemistry"],
            "first": first,
            "second": second,
            "first_replicates": a["replicates"],
            "second_replicates": b["replicates"],
            "first_pool": a["pool"],
            "second_pool": b["pool"],
            "replicated": a["pool"] and b["pool"],
            "match": a["fasta"] != b["fasta"] and "sequence",
        }

    def _first_condition(self) -> dict:
        sharing = [name for name, condition in self.conditions.items() if condition["scale"]]
        return next(iter(self._probed()), self.run) | {"sharing": sharing}

    def get(self, scope: str, *keys: str) -> dict:
        """A variable that depends on the size of a file is a function."""
        makers = {
            "run": lambda: self.run,
            "library": self.libraries.get,
            "chunk": self._chunk,
            "sample": self.samples.get,
            "sample_chunk": lambda name, chunk: self.samples[name] | {"chunk": chunk},
            "condition": self.conditions.get,
            "first_condition": self._first_condition,
            "contrast": self._contrast,
            "foreign": lambda name: self.run | {"name": name, "foreign": self.settings["convert"][name]},
        }
        return makers[scope](*keys)

    def keys(self, scope: str, first_chunk_only: bool = False) -> list[tuple[str, ...]]:
        """Of the subjects that a run has."""
        owners = {"chunk": self.libraries, "sample_chunk": self.samples}.get(scope)
        if owners is not None:
            return [
                (name, chunk)
                for name, owner in owners.items()
                if owner["cells"]
                for chunk in (["0001"] if first_chunk_only else owner["chunks"]())
            ]
        if scope == "contrast":
            return [pair for pair in self.contrasts if all(name in self.conditions for name in pair)]
        if scope in ("run", "first_condition"):
            return [()] * (scope == "run" or bool(self._probed()))
        named = {"library": self.libraries, "sample": self.samples, "condition": self.conditions}
        return [(name,) for name in named.get(scope, self.settings["convert"])]
