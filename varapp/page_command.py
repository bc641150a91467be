"""`var-explorer page`, which writes a live page."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from varapp.exports.live_page import PARTS, page_of
from varapp.session import examples
from varlib import VarlibError
from varlib.formats import Draft, default_reading
from varlib.limits import MAX_TEXT_BYTES


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="var-explorer page",
        description="Write one HTML file that is a working explorer, with no server or network.",
    )
    parser.add_argument(
        "model_file",
        nargs="?",
        type=Path,
        help="a saved model, equations, matrices or a program's output; by default an example",
    )
    parser.add_argument("-o", "--output", required=True, type=Path, help="the file to write")
    parser.add_argument("--parts", help=f"what to show, with commas between: {', '.join(PARTS)}")
    parser.add_argument("--eigenvalues", action="store_true", help="draw 1/z in place of z")
    given = parser.parse_args(arguments)
    parts = None if given.parts is None else given.parts.replace(",", " ").split()
    try:
        draft = _read(given.model_file) if given.model_file else examples.default().draft
        if given.model_file and given.output.exists() and given.output.samefile(given.model_file):
            raise VarlibError(f"{given.output} is the model's own file. Give another name.")
        page_of(draft, parts, given.eigenvalues).save(given.output)
    except VarlibError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"{error.filename or given.output}: {error.strerror}.")


def _read(path: Path) -> Draft:
    with path.open("rb") as file:
        reading = default_reading(file.read(MAX_TEXT_BYTES + 1))
    for note in reading.notes:
        print(note, file=sys.stderr)
    return reading.draft
