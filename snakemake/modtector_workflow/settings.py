"""The validated configuration."""

import difflib
import json
import os
import shlex
from pathlib import Path

import jsonschema
from snakemake.exceptions import WorkflowError

from .sheet import unsafe_character

SCHEMA = json.loads((Path(__file__).parents[1] / "schemas" / "config.schema.json").read_text())


def typed(key: str, value: object, kind: str) -> object:
    """--config turns 2026_01 into 202601, but leaves the numbers inside a section as text."""
    if kind == "integer" and isinstance(value, str) and value.isdecimal():
        return int(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if kind == "string" and not isinstance(value, str):
        raise WorkflowError(f"{key} was read as {value}. Start a path with ./, or give it in quotes in a --configfile.")
    if key.endswith("_args"):
        try:
            shlex.split(value)
        except ValueError:
            raise WorkflowError(
                f"A quote is not closed in {key}. --config drops a last one; use --configfile."
            ) from None
    return value


def refuse_unsafe(key: str, path: str) -> None:
    if character := unsafe_character(path):
        raise WorkflowError(f"{key} {path} holds the character {character}, which Snakemake cannot take. Rename it.")


def input_path(key: str, path: str) -> str:
    """Absolute, so that a module's prefix leaves it alone."""
    refuse_unsafe(key, os.path.abspath(path))
    if not os.path.exists(path):
        raise WorkflowError(f"{key} {path} does not exist. Check the path.")
    return os.path.abspath(path)


def read_settings(config: dict) -> dict:
    """Takes the section `modtector` if there is one, so that an including workflow can keep its own keys apart."""
    given = config.get("modtector", config)
    known = SCHEMA["properties"]
    for key in set(given) - set(known):
        nearest = difflib.get_close_matches(key, known, n=1, cutoff=0.8)
        if nearest or given is not config:
            raise WorkflowError(f"Unknown setting {key}." + (f" Did you mean {nearest[0]}?" if nearest else ""))
    settings = {key: spec["default"] for key, spec in known.items() if "default" in spec}
    for key, spec in known.items():
        if given.get(key) not in (None, ""):
            settings[key] = typed(key, given[key], spec["type"])
    try:
        jsonschema.validate(settings, SCHEMA)
    except jsonschema.ValidationError as error:
        raise WorkflowError(
            f"In modtector's settings, {'.'.join(error.path) or 'at the top'}: {error.message}."
        ) from None
    # The folder may be named through path variables, such as <results>.
    refuse_unsafe("outdir", settings["outdir"].replace("<", ""))
    for key in ("input", "fasta", "structure", "annotation", "mask"):
        if key in settings:
            settings[key] = input_path(key, settings[key])
    settings["convert"] = {name: input_path("convert", path) for name, path in settings["convert"].items()}
    return settings
