"""Cells' labels, by the rules of src/formats/labels.ts."""

import os
import re

POOLED_READS = (
    "single cells must be aligned first, by STARsolo or Cell Ranger for example, "
    "unless each has FASTQ files of its own."
)
ALIGNED_ENDING = r"(?i)\.(bam|sam(\.gz)?|cram)$"
READS_ENDING = r"(?i)(_S\d+)?(_L\d{3})?((_R?1)?(_001)?\.f(ast)?q(\.\w+)?|\.u(nmapped\.|naligned\.)?bam)$"


def cell_label(path: str) -> str:
    stem = re.sub(r"(?i)\.sort(ed)?$", "", re.sub(ALIGNED_ENDING, "", os.path.basename(path)))
    return found[0] if (found := re.search(r"RHX\d+", stem)) else stem.rpartition("_")[2] or stem


def without_shared_words(lists: list[list[str]]) -> list[list[str]]:
    """Each list is returned reversed."""
    count = 0
    while lists and all(len(words) > count + 1 and words[count] == lists[0][count] for words in lists):
        count += 1
    return [words[count:][::-1] for words in lists]


def distinguishing_labels(paths: list[str]) -> list[str]:
    whole = [
        re.findall(r"[A-Za-z0-9+-]+", re.sub(ALIGNED_ENDING, "", re.sub(READS_ENDING, "", path))) for path in paths
    ]
    return ["_".join(words) for words in without_shared_words(without_shared_words(whole))]


def labels_if_needed(paths: list[str]) -> list[str]:
    """None where the usual ones are distinct."""
    return [] if len({cell_label(path).lower() for path in paths}) == len(paths) else distinguishing_labels(paths)
