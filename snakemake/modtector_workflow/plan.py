"""Which files a run makes, and what each is made from. docs/outputs.md shows the layout."""

import itertools
import math
import os

from .sheet import ROLES, is_fastq, read_sheet, samples_of, unsafe_character


class Plan:
    def __init__(self, settings: dict, must_exist: bool, failed: list[str] | None):
        """`failed` are samples to do without. A condition that has one is left out, and the others share a scale."""
        self.settings = settings
        self.failed = failed
        must_exist = must_exist and "storage" not in settings
        if "input" in settings:
            samples = read_sheet(settings["input"], must_exist)
        else:
            samples = samples_of("samples", list(enumerate(settings["samples"], 1)), os.getcwd(), must_exist)
        self.samples = {sample.name: sample for sample in samples}
        self.conditions: dict[str, list[str]] = {}
        self.library_of: dict[tuple[str, str], str] = {}
        self.bulk: dict[str, list[str]] = {}
        self.chunks: dict[str, dict[str, list[str]]] = {}
        self.fastq: dict[str, tuple[list[str], list[str]]] = {}
        shared: dict[tuple, str] = {}
        for name, sample in self.samples.items():
            if sample.condition:
                self.conditions.setdefault(sample.condition, []).append(name)
            for role in ROLES:
                files, own = sample.files[role], f"{name}.{role}"
                if not files:
                    continue
                # A control that rows share is counted once, under the name of the first.
                library = own if role == "treated" else shared.setdefault((sample.single_cell, *files), own)
                self.library_of[name, role] = library
                if library == own and sample.single_cell:
                    self.chunks[own] = self._split(files)
                elif library == own:
                    self.bulk[own] = [path for path in files if not is_fastq(path)]
                    if reads := [path for path in files if is_fastq(path)]:
                        self.fastq[own] = (reads, sample.mates[role])
        self.with_molecules = [name for name in self.bulk if settings["molecules"] and not name.endswith(".denatured")]
        self.all_conditions = list(self.conditions)
        self.conditions = {
            name: members for name, members in self.conditions.items() if not set(members) & set(failed or [])
        }

    def _split(self, files: list[str]) -> dict[str, list[str]]:
        if "cell_tag" in self.settings:
            # Each job of a pooled library reads all its files, and takes a share of the barcodes.
            megabytes = sum(os.path.getsize(path) for path in files if os.path.isfile(path)) / 1e6
            pieces = max(1, math.ceil(megabytes / self.settings["megabytes_per_job"]))
            return {f"{piece + 1:04}": files for piece in range(pieces)}
        size = self.settings["cells_per_job"]
        return {f"{start // size + 1:04}": files[start : start + size] for start in range(0, len(files), size)}

    def barcodes(self, library: str) -> list[str]:
        sample, _, role = library.rpartition(".")
        return self.samples[sample].barcodes if role == "treated" else []

    def products(self, library: str) -> list[str]:
        """What count is to write besides the cells' sum. A control's cells are not those of the barcodes."""
        sample, _, role = library.rpartition(".")
        asked, barcodes = self.settings["cell_output"].split(","), self.samples[sample].barcodes
        if role != "treated":
            return asked if asked == ["tables"] and not barcodes else []
        return [product for product in asked if product != "groups" or barcodes]

    def chunk_flags(self, library: str, chunk: str) -> str:
        pieces = len(self.chunks[library])
        products = ",".join([*self.products(library), "pooled"])
        return f"--cell-output {products}" + f" --piece {int(chunk)}/{pieces}" * (pieces > 1)

    def aligned(self, library: str) -> list[str]:
        return [self.at(f"aligned/{library}.bam")] * (library in self.fastq)

    def of_library(self, sample: str, role: str, ending: str) -> list[str]:
        """One of a library's files in counts/, or nothing."""
        library = self.library_of.get((sample, role))
        return [self.at(f"counts/{library}.{ending}")] if library else []

    def own_sequences(self) -> list[str]:
        """The FASTA, if it holds the profiles' RNAs."""
        return [] if "annotation" in self.settings else self.given("fasta")

    def at(self, path: str) -> str:
        return os.path.normpath(os.path.join(self.settings["outdir"], path))

    def given(self, key: str) -> list[str]:
        return [self.settings[key]] if key in self.settings else []

    def counts(self, sample: str, role: str) -> list[str]:
        """The table that is scored for this role, or nothing."""
        library = self.library_of.get((sample, role))
        folder = "transcripts" if "annotation" in self.settings else "counts"
        return [self.at(f"{folder}/{library}.csv")] if library else []

    def cell_counts(self, sample: str, chunk: str) -> str:
        return self.at(f"cells/{sample}.{'transcripts' if 'annotation' in self.settings else 'treated'}.{chunk}")

    def cell_folders(self, library: str, name: str) -> list[str]:
        return [self.at(f"cells/{name}.{chunk}") for chunk in self.chunks.get(library, [])]

    def averages(self) -> list[str]:
        return [self.at(f"conditions/{condition}.combined.csv") for condition in self.conditions]

    def replicate_counts(self, condition: str) -> list[str]:
        return [path for sample in self.conditions[condition] for path in self.counts(sample, "treated")]

    def structure_files(self) -> list[str]:
        """A folder's own time does not change when a file in it is edited."""
        folders = [path for path in self.given("structure") if os.path.isdir(path)]
        paths = sorted(entry.path for folder in folders for entry in os.scandir(folder) if entry.is_file())
        return [path for path in paths if not unsafe_character(path)]

    def input_names(self) -> list[str]:
        libraries = [(name, role, sample.files[role]) for name, sample in self.samples.items() for role in ROLES]
        return [f"{name}:{role}:{len(files)}:{os.path.basename(files[0])}" for name, role, files in libraries if files]

    def results(self) -> list[str]:
        """Everything that comes before the report."""
        return [self.at(path) for path in self.result_names()]

    def reported(self) -> list[str]:
        """The results that the report may show: not those that an earlier run made for a sample that has now failed."""
        stale = [f"normalized/{name}.csv" for name in self.failed or []]
        return [path for path in self.result_names() if path not in stale]

    def result_names(self) -> list[str]:
        paths = []
        kinds = (
            ["evaluation"] * ("structure" in self.settings) + ["export", "plots"] + ["folds"] * self.settings["fold"]
        )
        for name, sample in self.samples.items():
            paths += [f"normalized/{name}.csv", *(f"{kind}/{name}" for kind in kinds)]
            paths += [f"cells/{name}.treated.{chunk}" for chunk in self.chunks.get(f"{name}.treated", [])]
            products = self.products(f"{name}.treated") if sample.single_cell else []
            paths += [f"cells/{name}.matrix"] * ("tables" in products) + [f"cells/{name}.h5ad"] * ("matrix" in products)
            paths += [f"groups/{name}.{stage}" for stage in ("counts", "normalized", "plots") if "groups" in products]
            paths += [f"pairs/{name}.csv", f"ensembles/{name}"] * (f"{name}.treated" in self.with_molecules)
            paths += [f"sites/{name}.csv"] * (
                self.settings["sites"] and self.library_of.get((name, "untreated")) in self.bulk
            )
        paths += [f"conditions/{name}.{kind}" for name in self.conditions for kind in ["normalized.csv", *kinds]]
        for pair in itertools.combinations(self.conditions, 2):
            stem = "comparisons/{}_vs_{}".format(*pair)
            paths += [f"{stem}.csv", f"{stem}.plots"]
            paths += [f"{stem}.replicates.csv"] * all(len(self.conditions[each]) > 1 for each in pair)
        return paths
