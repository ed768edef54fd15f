"""Reads the sample sheet by the rules of src/formats/sample-sheet.ts, before any job starts."""

import csv
import io
import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from snakemake.exceptions import WorkflowError

from .declared import OVERRIDES, SHEET_SCHEMA
from .globs import match_glob
from .inputs import is_remote
from .labels import POOLED_READS, distinguishing_labels, labels_if_needed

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
    is_sound: bool = True


class RowError(Exception):
    pass


def unsafe_character(path: str) -> str | None:
    """Snakemake reads {name} in a path as a wildcard, and <name> as a path variable."""
    found = re.search(r"[{}\x00-\x1f]|<(?=\w+>)", path)
    return found and found.group()


def is_fastq(path: str) -> bool:
    return re.search(SHEET_SCHEMA["x-unaligned-files"], str(path), re.IGNORECASE) is not None


def is_count_table(path: str) -> bool:
    return re.search(SHEET_SCHEMA["x-count-tables"], str(path), re.IGNORECASE) is not None


def split_words(line: str) -> list[str]:
    """As src/cli/parse.ts does: by quotes and white space. Unlike in shlex, a backslash is a letter."""
    words = re.findall(r"""(?:'[^']*'|"[^"]*"|[^\s'"])+""", line)
    return [re.sub(r"'([^']*)'" + r'|"([^"]*)"', r"\1\2", word) for word in words]


def has_open_quote(line: str) -> bool:
    return re.search("['\"]", re.sub(r"'[^']*'" + r'|"[^"]*"', "", line)) is not None


def excerpt(text: str) -> str:
    return json.dumps(f"{text[:60]}…" if len(text) > 60 else text, ensure_ascii=False)


def real_path(path: str) -> str:
    return str(path) if is_remote(path) else os.path.realpath(path)


def decode(data: bytes) -> str:
    if data[:2] in (b"\xff\xfe", b"\xfe\xff"):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    return data.decode("utf-8-sig", "replace")


def key_of(title: str) -> str:
    return re.sub("[^a-z0-9]", "", title.lower())


def read_rows(path: str) -> list[tuple[int, list[str]]]:
    """The header and each row under it, with the line where it starts."""
    with open(path, "rb") as sheet:
        text = decode(sheet.read())
    for separator in ",;\t| ":
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=separator != " ")
        records, line = [], 1
        for fields in reader:
            if records or set(SHEET_SCHEMA["x-header"]) <= set(map(key_of, fields)):
                records.append((line, [text.strip() for text in fields]))
            line = reader.line_num + 1
        if records:
            return records
    raise WorkflowError(
        f"{path} has no header with the columns sample, treated and untreated. Add it; untreated may then be left empty."
    )


def files_of(folder: str, role: str, written: str | list, must_exist: bool) -> list[str]:
    """Where a host's rules may still make the files, a name or a list in braces is taken at its word."""
    if not isinstance(written, str):
        return [path for each in written for path in files_of(folder, role, os.fspath(each), must_exist)]
    if not written or is_remote(written):
        return [written] if written else []
    matches = [written]
    if os.path.isdir(os.path.join(folder, written)):
        raise RowError(f"{role} {excerpt(written)} is a folder. Give a file, or a glob such as {written}/*.bam.")
    if not os.path.exists(os.path.join(folder, written)):
        if must_exist and not re.search(r"[*?\[{]", written):
            raise RowError(f"the {role} file {excerpt(written)} does not exist. Paths are relative to the sheet.")
        matches = match_glob(written, folder, must_exist)
        if not matches:
            advice = "" if must_exist else " Name files that are still to be made in braces, as in cell_{1,2}.bam."
            raise RowError(
                f"the {role} glob {excerpt(written)} matches no file. Paths are relative to the sheet.{advice}"
            )
    paths = sorted({os.path.normpath(os.path.join(folder, match)) for match in matches})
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
        raise RowError(f"the sample name {excerpt(name)} {NAME_RULE}.")
    if condition and (not re.fullmatch(NAME, condition) or "_vs_" in condition):
        raise RowError(f'the condition {excerpt(condition)} {NAME_RULE}, without "_vs_".')
    if any(other.condition != condition and other.condition.lower() == condition.lower() for other in earlier.values()):
        raise RowError(
            f"the condition {excerpt(condition)} differs from an earlier one only in letter case. Spell them alike."
        )
    if cells not in ("", "true", "false", "yes", "no", "1", "0"):
        raise RowError(f"single_cell is {excerpt(str(row['singlecell']))}, and must be true, false or empty.")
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
    if sample.single_cell and len(set(map(is_fastq, sample.files[role] + paths))) > 1:
        raise RowError(f"{role} has both aligned and unaligned cells. Give them as two samples.")
    if sample.single_cell and role == "treated" and any(map(is_count_table, paths)):
        raise RowError(
            "single cells must be BAM files. Leave single_cell empty to sum their tables, "
            'or score them with "modtector reactivity --batch".'
        )
    if len(set(map(is_count_table, sample.files[role] + paths))) > 1:
        raise RowError(f"{role} has both count tables and reads. Count the reads first, and give the tables.")
    if mates and (len(mates) != len(paths) or not all(map(is_fastq, paths + mates)) or set(mates) & set(paths)):
        raise RowError(f"{role}_2 needs one other FASTQ file for each FASTQ file of {role}.")
    for at, path in enumerate(paths):
        real = real_path(path)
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
    spec = OVERRIDES[column]
    choices = spec.get("x-choices")
    if "format" in spec:
        values = files_of(folder, column, written, must_exist)
    else:
        values = [str(written).lower() if choices else str(written)]
    if "pattern" in spec and not re.fullmatch(spec["pattern"], values[0]):
        raise RowError(f"{column} is {excerpt(values[0])}, and must be {spec['x-expected']}.")
    if "x-flags-of" in spec and has_open_quote(values[0]):
        raise RowError(f"a quote is not closed in {column}.")
    if column == "cell_tag" and not sample.single_cell:
        raise RowError("cell_tag needs a row whose single_cell is true.")
    if choices and values[0] not in choices:
        raise RowError(f"{column} is {excerpt(str(written))}, and must be {', '.join(choices)} or empty.")
    if len({*values, sample.own.get(column, values[0])}) > 1:
        raise RowError(f"{column} takes one value for a sample. Give its rows the same.")
    sample.own[column] = values[0]


def add_barcodes(sample: Sample, lists: list[str]) -> None:
    if lists and (not sample.single_cell or len({*sample.barcodes, *lists}) > 1):
        raise RowError("barcodes takes one file for a sample, in a row whose single_cell is true.")
    sample.barcodes = sample.barcodes or lists


def check_replicates(sample: Sample, samples: list[Sample]) -> None:
    first = next((each for each in samples if each.condition and each.condition == sample.condition), sample)
    for column, spec in OVERRIDES.items():
        if "x-in-replicates" in spec and sample.own.get(column) != first.own.get(column):
            raise RowError(
                f'the replicates "{first.name}" and "{sample.name}" differ in {column}. '
                "Give them the same, or two conditions."
            )


def check_cells(paths: list[str], role: str) -> None:
    if any(map(is_fastq, paths)):
        if role == "treated" and len(set(distinguishing_labels(paths))) < 2:
            raise RowError(POOLED_READS)
        return
    owners = {}
    for path, label in zip(paths, labels_if_needed(paths)):
        if (other := owners.setdefault(label.lower(), path)) != path:
            raise RowError(f'{other} and {path} both get the label "{label}". Rename one of them.')


def same_reads(samples: list[Sample]) -> Iterator[str]:
    owners = {}
    for sample in filter(lambda each: each.condition, samples):
        names = [
            owners.setdefault((sample.condition, real_path(path)), sample.name) for path in sample.files["treated"]
        ]
        if other := next((name for name in names if name != sample.name), None):
            yield (
                f"The replicates {other} and {sample.name} have the same treated reads, "
                "so their agreement means nothing. Give each its own."
            )


@contextmanager
def noting(problems: list[str], place: str, sample: Sample | None = None):
    try:
        yield
    except RowError as error:
        problems.append(f"{place}: {error}")
        if sample:
            sample.is_sound = False


def add_row(sample: Sample, row: dict, folder: str, must_exist: bool, problems: list[str]) -> None:
    for role in ROLES:
        with noting(problems, sample.place, sample):
            paths = files_of(folder, role, row[role], must_exist)
            add_files(sample, role, paths, files_of(folder, f"{role}_2", row[f"{role}2"], must_exist))
    for column in filter(lambda name: row[key_of(name)], OVERRIDES):
        with noting(problems, sample.place, sample):
            add_override(sample, column, row[key_of(column)], folder, must_exist)
    with noting(problems, sample.place, sample):
        add_barcodes(sample, files_of(folder, "barcodes", row["barcodes"], must_exist))


def samples_of(source: str, rows: list[tuple[int, dict | None]], folder: str, must_exist: bool) -> list[Sample]:
    """A bad sheet is refused with all its errors. A row is None if it has too many fields."""
    samples: dict[str, Sample] = {}
    problems: list[str] = []
    for line, given in rows:
        place = f"{source}, row {line}"
        with noting(problems, place):
            if given is None:
                raise RowError("there are more fields than columns. Quote a field that holds the separator.")
            row = dict.fromkeys(KNOWN, "") | {key_of(key): value for key, value in given.items() if value is not None}
            sample = sample_of(row, samples)
            sample.place = place
            add_row(sample, row, folder, must_exist, problems)
    sound = [sample for sample in samples.values() if sample.is_sound]
    for sample in sound:
        with noting(problems, sample.place):
            check_replicates(sample, sound)
        for role, paths in sample.files.items() if sample.single_cell else []:
            with noting(problems, sample.place):
                check_cells([path for path in paths if not is_count_table(path)], role)
    if problems:
        most = SHEET_SCHEMA["x-most-errors"]
        rest = [f"{source} has {len(problems) - most} more errors."] * (len(problems) > most)
        raise WorkflowError("\n".join(problems[:most] + rest))
    if not samples:
        raise WorkflowError(f"{source} has no samples under its header.")
    return sound


def read_sheet(path: str, must_exist: bool, warn: Callable) -> list[Sample]:
    (header_line, titles), *lines = read_rows(path)
    keys = list(map(key_of, titles))
    for key in KNOWN:
        if keys.count(key) > 1:
            raise WorkflowError(f"{path}, line {header_line}: the column {key} is there twice. Remove one.")
    rows = [
        (line, None if any(fields[len(keys) :]) else dict(zip(keys, fields)))
        for line, fields in lines
        if any(fields) and not fields[0].startswith("#")
    ]
    samples = samples_of(path, rows, os.path.dirname(os.path.abspath(path)), must_exist)
    if unused := [title for title in titles if title and key_of(title) not in KNOWN]:
        warn(f"{path}: these columns are not used: {', '.join(unused)}.")
    return samples
