"""Split text into entries."""

import csv
import re
from collections.abc import Callable, Iterator
from itertools import chain, compress, count

from kuramoto_bayes.reading import limits
from kuramoto_bayes.reading.formats.grid import END, SEPARATOR, Grid, join

DELIMITERS = "\t;|,"

# A line that starts with a spreadsheet error such as #N/A is data.
_COMMENT = re.compile(r" *(#(?!N/A|NV\b|(SAT|Sat|Low)[,;\t]|[A-Z/0]+[!?]|#{3,}[,;\t])#*|%+|//) *")
_DECORATION = re.compile(r"\s*(```.*|(?=.*(----|===|-\|-|- \| -))[-=+|:\s]+)")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.I)
_WORD = re.compile(
    r'"((?:[^"]|"")*)"(?!\S)'
    r"|(\d+[-/.]\d+[-/.]\d+ \d+:\S+(?: [AaPp][Mm]\b)?"  # a date with its time of day
    r"|\S+(?: [\[(][^\])]{0,20}[\])]| [AP]M\b)?)"  # a name with its unit
)
_ODD_START = re.compile(rb"\n[^0-9A-Za-z]")  # may be blank, a comment or a rule
_ENTRY = f'(?:"[^"{SEPARATOR}]*"|[^"{SEPARATOR}]*)'
_SIMPLY_QUOTED = re.compile(f"{_ENTRY}(?:{SEPARATOR}{_ENTRY})*")
_NOT_PLAIN = re.compile(r'["(\[:]')
_NUMBER = re.compile(r"(?<![\w.:/])\d[\d.:/]*(?:[eE][-+]?\d+)?(?!\w)")
_UNREAD_TIME = re.compile(r"[0:]{5,}\W*")  # the rows that follow a run that was stopped early
_LONG_WORD = re.compile(r"[^\W\d_]{4}")
_LINES_IN_AN_ENTRY = 30
_BYTES_AT_ONCE = 1_000_000
_SAMPLED_LINES, _SAMPLED_CHARACTERS = 200, 2000


def split_text(source: str, text: bytes, choose_delimiter: Callable[[list[str]], str]) -> Grid:
    """`text` is UTF-8 as `with_plain_line_ends` gives it."""
    limits.check(source, text.count(b"\n"), limits.ROWS, "rows")
    first_line = text[:_SAMPLED_CHARACTERS].partition(b"\n")[0].decode(errors="ignore")
    declared = _DECLARED.fullmatch(first_line.strip(" "))
    delimiter = declared[1] if declared else choose_delimiter(_sample(text))
    _check_size(source, text, delimiter)
    grid = Grid(source, delimiter, unterminated=bool(text[text.rfind(b"\n") + 1 :].strip()))
    line = 2 if declared else 1
    for piece in _pieces(text, len(first_line.encode()) + 1 if declared else 0):
        needs_a_look = b'"' in piece or not piece[:1].isalnum() or _ODD_START.search(piece)
        if needs_a_look or delimiter == " " or not delimiter.isascii():
            _add_line_by_line(grid, piece.decode(), line, delimiter)
            line += piece.count(b"\n")
        else:
            marks = bytes.maketrans(f"{delimiter}\n".encode(), (SEPARATOR + END).encode())
            line += grid.add_lines(line, piece.translate(marks))
    return grid


def with_plain_line_ends(text: bytes) -> bytes:
    """Each line ends in LF, and nothing in it could be taken for the marks of a `Grid`."""
    # CR CR LF, which Python's csv module leaves on Windows, is one line end.
    for end in (b"\r\r\n", b"\r\n", b"\r") if b"\r" in text else ():
        text = text.replace(end, b"\n")
    return text.replace(SEPARATOR.encode(), b" ").replace(END.encode(), b" ")


def _pieces(text: bytes, start: int = 0) -> Iterator[bytes]:
    """Whole lines, each with its end. A piece does not stop within quotes, unless one is stray."""
    while start < len(text):
        stop = text.find(b"\n", start + _BYTES_AT_ONCE) + 1 or len(text)
        is_open = text.find(b'"', start, stop) >= 0 and text.count(b'"', start, stop) % 2
        for _ in range(_LINES_IN_AN_ENTRY):
            if is_open:
                before, stop = stop, text.find(b"\n", stop) + 1 or len(text)
                is_open = not text.count(b'"', before, stop) % 2
        yield text[start:stop] + b"\n" * (not text.endswith(b"\n", start, stop))
        start = stop


def _sample(text: bytes) -> list[str]:
    """The first lines, and others at equal distances."""
    head = next(_pieces(text), b"")
    lines = head.split(b"\n")
    sample = lines[:_SAMPLED_LINES]
    if len(head) >= len(text):
        sample += lines[_SAMPLED_LINES :: len(lines) // _SAMPLED_LINES + 1]
    else:
        for at in range(0, len(text), len(text) // _SAMPLED_LINES):
            start = text.rfind(b"\n", 0, at) + 1
            sample.append(text[start : start + _SAMPLED_CHARACTERS].partition(b"\n")[0])
    decoded = (line.decode(errors="ignore") for line in sample)
    return [line for line in decoded if line.strip() and not _COMMENT.match(line)]


def _add_line_by_line(grid: Grid, piece: str, first: int, delimiter: str) -> None:
    records = piece[:-1].replace(delimiter, SEPARATOR).split("\n")
    # Rows that are left out become empty, to keep the numbering.
    for index, record in enumerate(records):
        if delimiter != " " and record[:1].isalnum() and '"' not in record:
            continue
        line = record.replace(SEPARATOR, delimiter)
        if comment := _COMMENT.match(line):
            grid.comments[first + index] = split_line(line[comment.end() :], delimiter)
            limits.check(grid.source, len(grid.comments), limits.COMMENTS, "lines of comments")
        if comment or _DECORATION.fullmatch(line):
            record = ""
        elif delimiter == " ":
            if len(line) > _BYTES_AT_ONCE:
                words = len(line.split(maxsplit=limits.COLUMNS))
                limits.check(grid.source, words, limits.COLUMNS, "columns")
            record = SEPARATOR.join(_words(line) if _NOT_PLAIN.search(line) else line.split())
        elif '"' in line and _SIMPLY_QUOTED.fullmatch(record):
            record = record.replace('"', "")
        elif '"' in line:
            ahead = records[index + 1 : index + _LINES_IN_AN_ENTRY]
            entries, used = _unquote(line, delimiter, ahead)
            record, records[index : index + used] = join(entries), [""] * used
        records[index] = "" if record.isspace() else record
    grid.records.extend(END.join([*filter(None, records), ""]).encode())
    grid.lines.extend(compress(count(first), records))


def _check_size(source: str, text: bytes, delimiter: str) -> None:
    """Count the entries before there is a string for each. Words are counted piece by piece."""
    entries = 0
    for start in range(0, len(text), _BYTES_AT_ONCE):
        piece = text[start : start + _BYTES_AT_ONCE]
        entries += len(piece.split()) if delimiter == " " else piece.count(delimiter.encode())
        limits.check(source, entries, limits.ENTRIES, "entries")


def split_line(line: str, delimiter: str) -> list[str]:
    entries = _words(line) if delimiter == " " else _unquote(line, delimiter, [])[0]
    return [entry.strip() for entry in entries]


def delimiter_of_numbers(lines: list[str], decimal: str | None) -> str:
    """The delimiter of a table that is mostly numbers, judged from lines all through it."""
    sample = [line[:_SAMPLED_CHARACTERS] for line in lines if not _UNREAD_TIME.fullmatch(line)]
    # A line has a vote for each of its numbers, so that settings and titles have little say.
    votes = [len(_NUMBER.findall(line)) * (1 if _LONG_WORD.search(line) else 10) for line in sample]
    bare = [re.sub(r'"[^"]*"', "q", line).strip(" ") for line in sample]

    def most(pattern: str) -> bool:
        found = (n for n, line in zip(votes, bare, strict=True) if re.search(pattern, line))
        return 2 * sum(found) > sum(votes)

    # Commas come last, since they may be decimal marks, but no number holds five of them.
    for delimiter in DELIMITERS[:-1]:
        if most(re.escape(delimiter) + r"\s*\S") and not most(r"(,[-+\d.eE]+){5}"):
            return delimiter
    if most(r"^[-+−]?\d+(,\d+)?([eE][-+]?\d+)?( +[-+−]?\d+(,\d+)?([eE][-+]?\d+)?)+ *-?$"):
        return " "
    if most(",") and (decimal != "comma" or most("q,|,q")):
        return ","
    return next((mark for mark in DELIMITERS[:-1] if most(re.escape(mark))), " ")


def _words(line: str) -> list[str]:
    return [bare or inside.replace('""', '"') for inside, bare in _WORD.findall(line)]


def _unquote(line: str, delimiter: str, ahead: list[str]) -> tuple[list[str], int]:
    """A row, which may go on in the records ahead, and its number of lines. Stray quotes stay."""
    lines = (text.replace(SEPARATOR, delimiter) + "\n" for text in chain([line], ahead))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        entries = next(reader)
        # Two stray quotes on different lines must not swallow the rows between them.
        if not any("\n" in entry and delimiter in entry.split("\n")[0] for entry in entries[:-1]):
            return entries, reader.line_num
    except (csv.Error, ValueError):
        pass
    return [re.sub(r'^\s*"([^"]*)"\s*$', r"\1", entry) for entry in line.split(delimiter)], 1
