"""The validated configuration."""

import difflib
import os

import jsonschema
from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from .declared import CONFIG_SCHEMA as SCHEMA
from .inputs import is_remote
from .sheet import has_open_quote, unsafe_character


def typed(key: str, value: object, kind: str) -> object:
    """--config turns 2026_01 into 202601, but leaves the numbers inside a section as text."""
    if kind == "integer" and isinstance(value, str) and value.isdecimal():
        return int(value)
    if kind == "boolean" and str(value).lower() in ("true", "false"):
        return str(value).lower() == "true"
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if kind == "string" and not isinstance(value, str):
        raise WorkflowError(f"{key} was read as {value}. Start a path with ./, or give it in quotes in a --configfile.")
    if key.endswith("_args") and has_open_quote(value):
        raise WorkflowError(f"A quote is not closed in {key}. --config drops a last one; use --configfile.")
    return value


def refuse_unsafe(key: str, path: str) -> None:
    if character := unsafe_character(path):
        raise WorkflowError(f"{key} {path} holds the character {character}, which Snakemake cannot take. Rename it.")


def input_path(key: str, path: str, must_exist: bool) -> str:
    if is_remote(path):
        return path
    refuse_unsafe(key, os.path.abspath(path))
    if must_exist and not os.path.exists(path):
        raise WorkflowError(f"{key} {path} does not exist. Check the path.")
    return os.path.abspath(path)


def read_settings(config: dict, must_exist: bool, is_included: bool) -> dict:
    """Takes the section `modtector` if there is one, so that an including workflow can keep its own keys apart."""
    given = config.get("modtector", config)
    known = SCHEMA["properties"]
    for key in sorted(set(given) - set(known) - {"modtector_failed"}):
        if given is config and is_included and not difflib.get_close_matches(key, known, cutoff=0.8):
            continue
        nearest = difflib.get_close_matches(key, known, n=1, cutoff=0)[0]
        logger.warning(f"Unknown setting {key} is not used by modtector. Did you mean {nearest}?")
    # A host that shares its config may have samples of its own.
    if "input" in given:
        given = {key: value for key, value in given.items() if key != "samples"}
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
    if "input" not in settings and "samples" not in settings:
        raise WorkflowError("In modtector's settings: 'input' is a required property. Give the sample sheet.")
    for key, spec in known.items():
        if key in settings and spec.get("format") in ("file-path", "path"):
            settings[key] = input_path(key, settings[key], must_exist or key == "input")
    settings["convert"] = {name: input_path("convert", path, must_exist) for name, path in settings["convert"].items()}
    return settings
