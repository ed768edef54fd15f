"""Reads the sample sheet by the rules of src/formats/sample-sheet.ts, before any job starts."""

import csv
import glob
import io
import os
import re
from dataclasses import dataclass

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

ROLES = ("treated", "untreated", "denatured")
KNOWN = ("sample", *ROLES, "condition", "singlecell")
NAME = r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}"
NAME_RULE = 'may hold only letters, digits, ".", "_" and "-", and must start with a letter or digit'


@dataclass
class Sample:
    name: str
    condition: str
    single_cell: bool
    files: dict[str, list[str]]


class RowError(Exception):
    pass


def unsafe_character(path: str) -> str | None:
    """Snakemake reads {name} in a path as a wildcard, and <name> as a path variable."""
    found = re.search(r"[{}\x00-\x1f]|<(?=\w+>)", path)
    return found and found.group()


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
            if set(KNOWN[:3]) <= set(keys):
                return keys, [(reader.line_num, [field.strip() for field in fields]) for fields in reader]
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


def files_of(folder: str, role: str, written: str, single_cell: bool) -> list[str]:
    if not written:
        return []
    matches = [written]
    if os.path.isdir(os.path.join(folder, written)):
        raise RowError(f'{role} "{written}" is a folder. Give a file, or in a single_cell row a glob.')
    if not os.path.exists(os.path.join(folder, written)):
        if not single_cell:
            raise RowError(
                f'the {role} file "{written}" does not exist. '
                "Paths are relative to the sheet, and only a single_cell row takes globs."
            )
        matches = {
            match for each in expand_braces(written) for match in glob.glob(each, root_dir=folder, recursive=True)
        }
        if not matches:
            raise RowError(f'the {role} glob "{written}" matches no file. Paths are relative to the sheet.')
    paths = sorted(os.path.normpath(os.path.join(folder, match)) for match in matches)
    owners = {}
    for path in paths:
        if unsafe_character(path):
            raise RowError(
                f"{path} holds the character {unsafe_character(path)}, which Snakemake cannot take. Rename it."
            )
        other = owners.setdefault(cell_label(path).lower(), path)
        if other != path:
            raise RowError(f'{other} and {path} both get the label "{cell_label(path)}". Rename one of them.')
    return paths


def parse_row(folder: str, row: dict[str, str], earlier: list[Sample]) -> Sample:
    name, condition, cells = row["sample"], row["condition"], row["singlecell"].lower()
    if not re.fullmatch(NAME, name):
        raise RowError(f'the sample name "{name}" {NAME_RULE}.')
    if any(other.name.lower() == name.lower() for other in earlier):
        raise RowError(f'the sample "{name}" is there twice. Give replicates their own names and one condition.')
    if condition and (not re.fullmatch(NAME, condition) or "_vs_" in condition):
        raise RowError(f'the condition "{condition}" {NAME_RULE}, without "_vs_".')
    if any(other.condition != condition and other.condition.lower() == condition.lower() for other in earlier):
        raise RowError(
            f'the condition "{condition}" differs from an earlier one only in letter case. Spell them alike.'
        )
    if cells not in ("", "true", "false", "yes", "no", "1", "0"):
        raise RowError(f'single_cell is "{row["singlecell"]}", and must be true, false or empty.')
    if not row["treated"]:
        raise RowError("treated is empty. Every sample needs its treated reads.")
    single_cell = cells in ("true", "yes", "1")
    files = {role: files_of(folder, role, row[role], single_cell) for role in ROLES}
    everything = [os.path.realpath(path) for paths in files.values() for path in paths]
    if len(set(everything)) < len(everything):
        raise RowError("the same file is both the sample and a control. Give each its own reads.")
    return Sample(name, condition, single_cell, files)


def read_sheet(path: str) -> list[Sample]:
    keys, rows = read_rows(path)
    for key in KNOWN:
        if keys.count(key) > 1:
            raise WorkflowError(f"{path}: the column {key} is there twice. Remove one.")
    if unused := [key for key in keys if key and key not in KNOWN]:
        logger.warning(f"{path}: these columns are not used: {', '.join(unused)}.")
    samples = []
    for line, fields in rows:
        if not any(fields) or fields[0].startswith("#"):
            continue
        try:
            if any(fields[len(keys) :]):
                raise RowError("there are more fields than columns. Quote a field that holds the separator.")
            row = dict.fromkeys(KNOWN, "") | dict(zip(keys, fields))
            samples.append(parse_row(os.path.dirname(os.path.abspath(path)), row, samples))
        except RowError as error:
            raise WorkflowError(f"{path}, row {line}: {error}") from None
    if not samples:
        raise WorkflowError(f"{path} has no samples under its header.")
    return samples
