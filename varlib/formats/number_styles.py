"""How a number is written with a decimal point, and with a decimal comma.

Data files and typed tables both follow these rules. A number such as 1,234 fits either style, and
each reader says what it then does.
"""

import re

OTHER_MARK = {".": ",", ",": "."}


def _pattern(mark: str) -> str:
    """Thousands are grouped in threes, or in India's twos and a three."""
    other = OTHER_MARK[mark]
    groups = [rf"[1-9][0-9]{{0,2}}(?:[{x}][0-9]{{3}})++" for x in (other, " ", "'")]
    groups.append(rf"[1-9][0-9]?(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}}")
    # No program groups the digits before an exponent, so 1,234e-05 has a decimal comma.
    whole = rf"[0-9]++|(?:{'|'.join(groups)})(?![eE])"
    return rf"[-+]?(?:(?:{whole})(?:[{mark}][0-9]*+)?|[{mark}][0-9]++)(?:[eE][-+]?[0-9]++)?"


NUMBER_PATTERNS = {mark: _pattern(mark) for mark in OTHER_MARK}
"""A regular expression for a number, by its decimal mark."""
_COMPILED = {mark: re.compile(pattern) for mark, pattern in NUMBER_PATTERNS.items()}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}


def fits_mark(text: str, mark: str) -> bool:
    """Whether the text is a number when this is the decimal mark."""
    return bool(_COMPILED[mark].fullmatch(text))


def usual_mark(separator: str) -> str:
    """The decimal mark that tables with this separator usually have."""
    return "," if separator == ";" else "."


def to_plain(text: str, mark: str) -> str:
    """Rewrite numbers that have this decimal mark with a point, and without grouping."""
    return text.translate(_TO_PLAIN[mark])
