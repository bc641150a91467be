"""Parse a list of roots, as typed or as a program prints it: plain, labelled or in a table."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import groupby, pairwise

from varlib import limits
from varlib.errors import LimitError, ParseError, VarlibError, excerpt
from varlib.formats.decoding import strip_wrapping
from varlib.grammar import (
    IMAGINARY,
    RoundedReal,
    Token,
    TypedNumber,
    evaluate_answer,
    infer_precision,
    parse,
    parse_entry,
    tokenize,
    with_decimal_commas,
)

# What programs print around the numbers. None of it can contain a root.
_PROGRAM_DECORATION = re.compile(
    r"^ *\[\d+\](?= +[-+.\d])|^ *\d+-element [A-Za-z].*:$|^[-=+|_ ]{4,}$"
    r"|\$(?:values)?|^eigen\(\).*"
    r"|\b(?:Complex|Float)\w*(?:\{\w+\})?(?=\[)|\b(?:np\.)?(?:array|c)(?=\()|, *dtype=\w+",
    re.MULTILINE,
)
_LABEL = re.compile(
    r"(?:(?<![\w.\\/*^])(?!\\?(?:[ijI]|im|pi) \w)\\?[^\W\d]+(?: [^\W\d]+){0,3}"
    r" ?(?:_?\{[\d, ]{1,9}\}|_?[\d₀-₉]{1,3}(?:,[\d₀-₉])?)?)"
    r" ?(?:[=≈:]|\\approx)|\b(?:and|or)\b|Inverted [AM][RA] Roots"
)
_ROW_LABEL = re.compile(r"\s*(?:(?P<part>AR|MA)\.\d+|Root +\d+|(?P<heading>AR|MA)\s*$)")
_COMMON_FACTOR = re.compile(r"\A[\s,]*1\.0+(e[-+]\d+) \*\n")


def read_roots(text: str, part: str = "AR") -> list[list[TypedNumber]]:
    """Each reading of the text, the likeliest first. `part` picks a table's AR or MA rows."""
    limits.check_text_size(text)
    text = _PROGRAM_DECORATION.sub(" ", strip_wrapping(text))
    if header := re.search(r"(?i)^[^\d\n]*\bmodulus\b[^\d\n]*$", text, re.MULTILINE):
        return [_read_table(text[header.end() :], "imaginary" in header[0].lower(), part)]
    limits.check_count(len(text), 200 * limits.MAX_LISTED_ROOTS, "characters for a list of roots")
    text = _LABEL.sub(
        ", ", text.replace("|", " ") if re.match(r"\s*\|.*\d.*\|.*\|", text) else text
    )
    if factor := _COMMON_FACTOR.match(text):
        text = re.sub(r"\d*\.\d+", rf"\g<0>{factor[1]}", text[factor.end() :])
    tokens = tokenize(text)
    joined = with_decimal_commas(tokens)
    splits = [tokens]
    if len(joined) < len(tokens) and not any("." in t.text for t in tokens):
        # Where something else separates the roots, a comma between digits is a decimal mark.
        is_decimal = re.search(r"\S[;\s]+\S|(?<!\d)0,", text.strip(" ,")) and "," not in {
            a.text for a, b in pairwise(joined) if a.end == b.start
        }
        splits.insert(0 if is_decimal else 1, joined)
    found, errors = [], []
    for split in splits:
        try:
            rows = list(_number_rows(split, text))
        except VarlibError as error:
            errors.append(error)
            continue
        if (
            len(rows) > 1
            and "," not in (t.text for t in split)
            and all(map(_is_root_and_modulus, rows))
        ):
            found.append([row[0] for row in rows])
        found.append([root for row in rows for root in row])
    if not found:
        raise errors[0]
    return list(map(_finish_list, found))


def _finish_list(roots: list[TypedNumber]) -> list[TypedNumber]:
    if len(roots) > limits.MAX_LISTED_ROOTS:
        raise LimitError(f"{len(roots)} roots are past the limit of {limits.MAX_LISTED_ROOTS}.")
    if not roots:
        raise ParseError("There are no roots in the text. Separate them with commas.")
    return infer_precision(roots)


def _read_table(body: str, has_two_parts: bool, part: str) -> list[TypedNumber]:
    """Read rows of (root, modulus), or of (real, imaginary, modulus, frequency)."""
    roots, section = [], part
    for line in body.replace("|", " ").split("\n")[: 10 * limits.MAX_LISTED_ROOTS]:
        if "seasonal" in line:
            raise ParseError(
                "The seasonal roots in this table are values of zˢ, where s is the period. Give "
                "the roots in z."
            )
        if label := _ROW_LABEL.match(line):
            section, line = label["part"] or label["heading"] or section, line[label.end() :]
        # Skip the other part's rows, and any sentence that a program prints under its table.
        if section != part or not re.search(r"\d", line) or re.match(r"\s*[A-Za-z]{2,} \w", line):
            continue
        row = [
            n
            for numbers in _number_rows(with_decimal_commas(tokenize(line)), line)
            for n in numbers
        ]
        if has_two_parts and len(row) in (3, 4) and not row[0].imag:
            real, imag = row[0], row[1].imag or row[1].real
            row = [TypedNumber(f"{real.text}, {row[1].text}", real.real, imag), row[2]]
        row = row[:2] if has_two_parts and len(row) == 3 else row
        if not _is_root_and_modulus(row):
            raise ParseError(f"The row {excerpt(line.strip())} is not a root and its modulus.")
        roots.append(row[0])
    return _finish_list(roots)


def _is_root_and_modulus(row: list[TypedNumber]) -> bool:
    if len(row) != 2 or row[1].imag:
        return False
    root, modulus = row
    parts = (root.real, root.imag or RoundedReal(0), modulus.real)
    tolerance = sum(part.tolerance for part in parts if not part.is_whole)
    return abs(abs(root.value) - modulus.real.value) <= tolerance + 1e-12 * abs(root.value)


def _number_rows(tokens: list[Token], text: str) -> Iterator[list[TypedNumber]]:
    """The numbers on each line."""
    count = 0
    row: list[TypedNumber] = []
    for item in _split_items(_without_list_brackets(tokens)):
        if item:
            count += 1
            limits.check_count(count, 2 * limits.MAX_LISTED_ROOTS, "numbers for a list of roots")
            row += _parse_item(item, text[item[0].start : item[-1].end], f"root {count}")
        elif row:
            yield row
            row = []


def _parse_item(item: list[Token], text: str, place: str) -> Iterator[TypedNumber]:
    """The number that these tokens stand for, or both numbers if they contain ±."""

    def read(sign: int, shown: str) -> TypedNumber:
        # In 5/4 = 1.25, the two forms must agree.
        groups = groupby(item, lambda token: token.text in ("=", "≈"))
        forms = [
            evaluate_answer(parse(list(g)), shown, sign) for is_sign, g in groups if not is_sign
        ]
        if not forms or not all(form.matches(forms[0].value) for form in forms[1:]):
            raise ParseError("is not one number. Give each root once.")
        return forms[0]

    for sign in (1, -1) if any(token.text in ("±", "∓") for token in item) else (1,):
        shown = re.sub(r"±|\+/-|\\pm", "+" if sign > 0 else "-", text)
        yield parse_entry(partial(read, sign), shown, place)


def _without_list_brackets(tokens: list[Token]) -> list[Token]:
    """Remove brackets that enclose the whole list."""
    for _ in range(limits.MAX_NESTING):
        kept = [k for k, token in enumerate(tokens) if token.text not in (",", ";", "\n")]
        tokens = tokens[kept[0] : kept[-1] + 1] if kept else []
        depth, ends = 0, []
        for k, token in enumerate(tokens):
            depth += (token.text == "(") - (token.text == ")")
            if depth == 0:
                ends.append(k)
        if ends != [len(tokens) - 1] or tokens[0].text != "(":
            break
        tokens = tokens[1:-1]
    return tokens


def _split_items(tokens: list[Token]) -> Iterator[list[Token]]:
    """The tokens of each number, and an empty list at the end of each line."""
    item: list[Token] = []
    depth = 0
    for at, token in enumerate(tokens):
        if not depth and token.text in (",", ";", "\n"):
            if item:
                yield item
            if token.text == "\n":
                yield []
            item = []
            continue
        if item and not depth and _starts_new_number(item, tokens[at : at + 4]):
            yield item
            item = []
        depth += (token.text == "(") - (token.text == ")")
        item.append(token)
    if item:
        yield item
    yield []


def _starts_new_number(item: list[Token], following: list[Token]) -> bool:
    """Whether a space ends the number: 1 -2 is two numbers, while 1 - 2 and 1 +2i are one each."""
    last, token, *rest = item[-1], *following
    is_open = (last.kind == "symbol" and last.text != ")") or last.text in ("sqrt", "frac")
    if last.end >= token.start or is_open:
        return False
    if token.text not in ("+", "-"):
        return token.kind == "number" or (token.text == "(" and last.kind != "name")
    if not rest or rest[0].start > token.end:
        return False
    is_imaginary = any(a.text in IMAGINARY and a.start <= rest[0].end + 1 for a in rest)
    return not is_imaginary or any(part.text in IMAGINARY for part in item)
