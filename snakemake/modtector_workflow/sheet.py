"""Reads the sample sheet by the rules of src/formats/sample-sheet.ts, before any job starts."""

import csv
import glob
import io
import os
import re
from dataclasses import dataclass, field

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from .declared import OVERRIDES, SHEET_SCHEMA
from .inputs import is_remote

ROLES = ("treated", "untreated", "denatured")
KNOWN = tuple(name.replace("_", "") for name in SHEET_SCHEMA["properties"])
NAME = SHEET_SCHEMA["properties"]["sample"]["pattern"]
NAME_RULE = 'may hold only letters, digits, ".", "_" and "-", and must start with a letter or digit'


@dataclass
class Sample:
    name: str
    condition: str
    single_cell: bool
    files: dict[str, list[str]] = field(default_factory=lambda: {role: [] for role in ROLES})
    mates: dict[str, list[str]] = field(default_factory=lambda: {role: [] for role in ROLES})
    barcodes: list[str] = field(default_factory=list)
    own: dict[str, str] = field(default_factory=dict)
    role_of: dict[str, str] = field(default_factory=dict)
    place: str = ""


class RowError(Exception):
    pass


def unsafe_character(path: str) -> str | None:
    """Snakemake reads {name} in a path as a wildcard, and <name> as a path variable."""
    found = re.search(r"[{}\x00-\x1f]|<(?=\w+>)", path)
    return found and found.group()


def is_fastq(path: str) -> bool:
    return re.search(SHEET_SCHEMA["x-unaligned-files"], str(path), re.IGNORECASE) is not None


def decode(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    return data.decode("utf-8-sig", "replace")


def key_of(title: str) -> str:
    return re.sub("[^a-z0-9]", "", title.lower())


def read_rows(path: str) -> tuple[list[str], list[tuple[int, list[str]]]]:
    """The header's keys, and each row under it with its line."""
    with open(path, "rb") as sheet:
        text = decode(sheet.read())
    for separator in ",;\t| ":
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=separator != " ")
        for titles in reader:
            keys = [key_of(title) for title in titles]
            if set(SHEET_SCHEMA["x-header"]) <= set(keys):
                return keys, [(reader.line_num, [text.strip() for text in fields]) for fields in reader]
    raise WorkflowError(
        f"{path} has no header with the columns sample, treated and untreated. Add it; untreated may then be left empty."
    )


def cell_label(path: str) -> str:
    stem = re.sub(r"(?i)(\.sort(ed)?)?(\.(bam|sam(\.gz)?|cram))?$", "", os.path.basename(path))
    found = re.search(r"RHX\d+", stem)
    return found.group() if found else stem.rpartition("_")[2] or stem


def expand_braces(pattern: str) -> list[str]:
    found = re.search(r"\{([^{}]*,[^{}]*)\}", pattern)
    if not found:
        return [pattern]
    before, after = pattern[: found.start()], pattern[found.end() :]
    return [each for part in found.group(1).split(",") for each in expand_braces(before + part + after)]


def files_of(folder: str, role: str, written: str | list, must_exist: bool) -> list[str]:
    """Where a host's rules may still make the files, a name or a list in braces is taken at its word."""
    if not isinstance(written, str):
        return [path for each in written for path in files_of(folder, role, os.fspath(each), must_exist)]
    if not written or is_remote(written):
        return [written] if written else []
    matches = [written]
    if os.path.isdir(os.path.join(folder, written)):
        raise RowError(f'{role} "{written}" is a folder. Give a file, or a glob such as {written}/*.bam.')
    if not os.path.exists(os.path.join(folder, written)):
        if must_exist and not re.search(r"[*?\[{]", written):
            raise RowError(f'the {role} file "{written}" does not exist. Paths are relative to the sheet.')
        matches = {
            match
            for each in expand_braces(written)
            for match in (
                glob.glob(each, root_dir=folder, recursive=True) if must_exist or glob.has_magic(each) else [each]
            )
        }
        if not matches:
            advice = "" if must_exist else " Name files that are still to be made in braces, as in cell_{1,2}.bam."
            raise RowError(f'the {role} glob "{written}" matches no file. Paths are relative to the sheet.{advice}')
    paths = sorted(os.path.normpath(os.path.join(folder, match)) for match in matches)
    for path in paths:
        if unsafe_character(path):
            raise RowError(
                f"{path} holds the character {unsafe_character(path)}, which Snakemake cannot take. Rename it."
            )
    return paths


def sample_of(row: dict, earlier: dict[str, Sample]) -> Sample:
    """The sample that a row describes: a new one, or an earlier one of which it is a further run."""
    name, condition, cells = str(row["sample"]), str(row["condition"]), str(row["singlecell"]).lower()
    if not re.fullmatch(NAME, name):
        raise RowError(f'the sample name "{name}" {NAME_RULE}.')
    if condition and (not re.fullmatch(NAME, condition) or "_vs_" in condition):
        raise RowError(f'the condition "{condition}" {NAME_RULE}, without "_vs_".')
    if any(other.condition != condition and other.condition.lower() == condition.lower() for other in earlier.values()):
        raise RowError(
            f'the condition "{condition}" differs from an earlier one only in letter case. Spell them alike.'
        )
    if cells not in ("", "true", "false", "yes", "no", "1", "0"):
        raise RowError(f'single_cell is "{row["singlecell"]}", and must be true, false or empty.')
    described = (name, condition, cells in ("true", "yes", "1"))
    known = earlier.get(name.lower())
    if known and (known.name, known.condition, known.single_cell) != described:
        raise RowError(
            f'the sample "{name}" is there twice, with another spelling, condition or single_cell. '
            "Rows of one sample are its lanes, and must agree in those. Give replicates their own names."
        )
    if not known and not row["treated"]:
        raise RowError("treated is empty. Every sample needs its treated reads.")
    return earlier.setdefault(name.lower(), Sample(*described))


def add_files(sample: Sample, role: str, paths: list[str], mates: list[str]) -> None:
    """A control may be repeated beside each lane."""
    if sample.single_cell and any(map(is_fastq, paths)):
        raise RowError(
            "single cells must be aligned first, by STARsolo or Cell Ranger for example. Give their BAM files."
        )
    if mates and (len(mates) != len(paths) or not all(map(is_fastq, paths + mates)) or set(mates) & set(paths)):
        raise RowError(f"{role}_2 needs one other FASTQ file for each FASTQ file of {role}.")
    for at, path in enumerate(paths):
        real = str(path) if is_remote(path) else os.path.realpath(path)
        earlier = sample.role_of.get(real)
        if earlier not in (None, role):
            raise RowError("the same file is both the sample and a control. Give each its own reads.")
        if earlier == "treated":
            raise RowError(f'the sample "{sample.name}" is there twice with the same treated file. Remove one row.')
        if earlier is None:
            sample.files[role].append(path)
            sample.mates[role] += mates[at : at + 1]
        sample.role_of[real] = role
    if len(sample.mates[role]) not in (0, sum(map(is_fastq, sample.files[role]))):
        raise RowError(f"some {role} FASTQ files of this sample have mates and some do not. Give all runs alike.")


def add_override(sample: Sample, column: str, written: str, folder: str, must_exist: bool) -> None:
    choices = OVERRIDES[column].get("x-choices")
    is_file = "format" in OVERRIDES[column]
    values = files_of(folder, column, written, must_exist) if is_file else [str(written).lower()]
    if choices and values[0] not in choices:
        raise RowError(f'{column} is "{written}", and must be {", ".join(choices)} or empty.')
    if len({*values, sample.own.setdefault(column, values[0])}) > 1:
        raise RowError(f"{column} takes one value for a sample. Give its rows the same.")


def check_replicates(sample: Sample, samples: list[Sample]) -> None:
    first = next((each for each in samples if each.condition and each.condition == sample.condition), sample)
    for column, spec in OVERRIDES.items():
        if "x-in-replicates" in spec and sample.own.get(column) != first.own.get(column):
            raise WorkflowError(
                f'{sample.place}: the replicates "{first.name}" and "{sample.name}" differ in {column}. '
                "Give them the same, or two conditions."
            )


def check_labels(sample: Sample) -> None:
    for paths in sample.files.values() if sample.single_cell else []:
        owners = {}
        for path in paths:
            other = owners.setdefault(cell_label(path).lower(), path)
            if other != path:
                raise WorkflowError(
                    f'{sample.place}: {other} and {path} both get the label "{cell_label(path)}". Rename one of them.'
                )


def samples_of(source: str, rows: list[tuple[int, dict]], folder: str, must_exist: bool) -> list[Sample]:
    samples: dict[str, Sample] = {}
    for line, given in rows:
        row = dict.fromkeys(KNOWN, "") | {key_of(key): value for key, value in given.items() if value is not None}
        try:
            sample = sample_of(row, samples)
            sample.place = f"{source}, row {line}"
            for role in ROLES:
                mates = files_of(folder, f"{role}_2", row[f"{role}2"], must_exist)
                add_files(sample, role, files_of(folder, role, row[role], must_exist), mates)
            for column in OVERRIDES:
                if row[key_of(column)]:
                    add_override(sample, column, row[key_of(column)], folder, must_exist)
            sample.barcodes = list(
                dict.fromkeys(sample.barcodes + files_of(folder, "barcodes", row["barcodes"], must_exist))
            )
            if len(sample.barcodes) > sample.single_cell:
                raise RowError("barcodes takes one file for a sample, in a row whose single_cell is true.")
        except RowError as error:
            raise WorkflowError(f"{source}, row {line}: {error}") from None
    if not samples:
        raise WorkflowError(f"{source} has no samples under its header.")
    for sample in samples.values():
        check_replicates(sample, list(samples.values()))
        check_labels(sample)
    return list(samples.values())


def read_sheet(path: str, must_exist: bool) -> list[Sample]:
    keys, lines = read_rows(path)
    for key in KNOWN:
        if keys.count(key) > 1:
            raise WorkflowError(f"{path}: the column {key} is there twice. Remove one.")
    if unused := [key for key in keys if key and key not in KNOWN]:
        logger.warning(f"{path}: these columns are not used: {', '.join(unused)}.")
    rows = []
    for line, fields in lines:
        if not any(fields) or fields[0].startswith("#"):
            continue
        if any(fields[len(keys) :]):
            raise WorkflowError(
                f"{path}, row {line}: there are more fields than columns. Quote a field that holds the separator."
            )
        rows.append((line, dict(zip(keys, fields))))
    return samples_of(path, rows, os.path.dirname(os.path.abspath(path)), must_exist)
