"""Matches a sheet's globs as src/io/glob.ts does."""

import glob
import os
import re


def expand_braces(pattern: str) -> list[str]:
    """{a,b} and {1..12}, the innermost first."""
    found = re.search(r"\{(?:(\d{1,6})\.\.(\d{1,6})|([^{}]*,[^{}]*))\}", pattern)
    if not found:
        return [pattern]
    first, last, listed = found.groups()
    if listed:
        parts = listed.split(",")
    else:
        lowest, highest = sorted((int(first), int(last)))
        parts = [str(number).zfill(len(first) * first.startswith("0")) for number in range(lowest, highest + 1)]
    before, after = pattern[: found.start()], pattern[found.end() :]
    return [each for part in parts for each in expand_braces(before + part + after)]


def match_glob(pattern: str, folder: str, must_exist: bool) -> set[str]:
    """Where files may still be made, a name without wildcards is taken at its word."""
    matches = set()
    for each in expand_braces(pattern):
        if must_exist or glob.has_magic(each):
            found = glob.glob(each.replace("[^", "[!"), root_dir=folder, recursive=True)
            matches.update(match for match in found if os.path.isfile(os.path.join(folder, match)))
        else:
            matches.add(each)
    return matches
