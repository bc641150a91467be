"""Split text without breaking up anything in brackets or quotes."""

import re

OPENERS, CLOSERS = "([{", ")]}"
_GROUPING = re.compile(r'[(\[{"]')


def split_outside_brackets(text: str, separators: str) -> list[str]:
    """Split at any of these characters, except inside brackets or double quotes."""
    if not _GROUPING.search(text):
        return re.split(f"[{re.escape(separators)}]", text)
    pieces, start, depth, is_quoted = [], 0, 0, False
    for match in re.finditer(f'[{re.escape(OPENERS + CLOSERS + separators)}"]', text):
        character = match[0]
        if character == '"' or is_quoted:
            is_quoted ^= character == '"'
        elif character in OPENERS + CLOSERS:
            depth = max(0, depth + (1 if character in OPENERS else -1))
        elif depth == 0:
            pieces.append(text[start : match.start()])
            start = match.end()
    return [*pieces, text[start:]]


def inside_brackets(text: str) -> str | None:
    """The text inside a pair of brackets that encloses all of it, or None."""
    if len(text) < 2 or text[0] not in OPENERS or text[-1] != CLOSERS[OPENERS.index(text[0])]:
        return None
    depth = 0
    for match in re.finditer(f"[{re.escape(OPENERS + CLOSERS)}]", text):
        depth += 1 if match[0] in OPENERS else -1
        if depth == 0:
            return text[1:-1] if match.end() == len(text) else None
    return None


def unquote(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] in "\"'$" else cell
