"""How large a table may be. Below these sizes, time and memory grow linearly."""

from kuramoto_bayes.errors import InputError

FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_500_000_000
XLS_MEMORY_BYTES = 3_000_000_000  # that the process which loads an .xls workbook may take
ROWS = 15_000_000
COMMENTS = 1_000_000
LABELS = 2_000_000  # different names, dates or clock times in one column
COLUMNS = 100_000
ENTRIES = 31_000_000  # ten million values in a long table of three columns

SAMPLE_SHEET_BYTES = 10_000_000
SAMPLE_SHEET_ROWS = 10_000


def check(source: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(
            f"{source} is too large: it has {count:,} {what} or more, and the limit is "
            f"{limit:,}. Split it, or save only the part that you need."
        )


def check_labels(source: str, count: int) -> None:
    check(source, count, LABELS, "different texts in one column")


def check_shape(source: str, rows: int, columns: int) -> None:
    check(source, rows, ROWS, "rows")
    check(source, columns, COLUMNS, "columns")
    check(source, rows * columns, ENTRIES, "entries")
