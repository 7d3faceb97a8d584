"""What the name of a column says about it."""

import re
from functools import lru_cache

from kuramoto_bayes.reading import limits

SECONDS = {"ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86_400.0}
BIODARE_TIME_HEADING = "Label:"  # what BioDare2 writes above its times, which are hours
OF_WELLS = "(separate wells)"  # what `read` adds to the heading of time in a table of wells

_SPELLINGS = {
    "ms": "ms msec millisecond milliseconds",
    "s": "s sec secs second seconds",
    "min": "min mins minute minutes",
    "h": "h hr hrs hour hours std stunden heures horas",
    "d": "d day days",
    "frames": "frame frames",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_TIME = {"time", "times", "timepoint", "timestamp", "datetime", "date", "elapsed"}
_TIME |= {"zeit", "uhrzeit", "datum", "temps", "tiempo", "tempo", "tijd", "время", "時間", "时间"}
_FILLERS = {"in", "of", "point", "points", "stamp", "clock", "relative", "rel", "number", "no"}
_FILLERS |= {"index", "measurement", "passed", "avg", "p"}
_INDEX = re.compile(r"|#|id|index|idx|row|no\.?|nr\.?|x|unnamed: ?0|__index_level_0__", re.I)
_ORDER = re.compile(r"(r|order[ _]?param(eter)?)( ?[\[(].*[\])])?", re.I)
_SUMMARY = re.compile(
    r"(mean|average|avg|median|sum|total|sd|std|stdev|sem|err(or)?)\.?( ?[\[(].*[\])])?", re.I
)
_HOUSEKEEPING = re.compile(
    r"((chamber|incubator|plate|actual|set|start|end)[ _]?)?"
    r"(temp(eratur[ea]?)?|température|温度|%?co[2₂]"
    r"|%?o[2₂](?=.)|humidity|rh|baseline( fit)?|blank( B\d*)?"
    r"|(b(ac)?k?[ _-]?gr(ou)?nd|bc?kgd?|bgnd)[ _]?\d*"
    r"|(kinetic )?(cycle|read|repeat)s?|zyklus|plate([ _]?id)?|bar ?code)"
    r"[ _.]*(nr|no|number|#|conc|level|%|(deg|°)? ?c|℃)?\.?( ?[\[(].*[\])])?(\.\d+)?"
    r"|.*[\[(](° ?c|℃)[\])]"
    r"|t[^\x00-\x7f]{1,3}( .*)?",  # Gen5's T°, in any encoding
    re.I,
)
WELL = re.compile(r"([A-P]) ?(0?[1-9]|1\d|2[0-4])(?![^\W_])")
# A time within a name: ZT4_rep1, WT_CT12, 8h_b.
TIME_IN_NAME = re.compile(
    r"(?<![a-z])[zc]t[ _.]?(?P<hours>-?\d+(?:\.\d+)?)(?: ?h(?![a-z]))?"
    r"|(?<![^\W_t])(?P<size>\d+(?:\.\d+)?) ?(?P<unit>h|min)(?:(?:ou)?rs?)?(?![^\W_])",
    re.I,
)
IMAGEJ = re.compile(  # the columns of its results
    r"Label|Area|Mean|StdDev|Mode|Min|Max|B?[XY]M?|Perim\.|Width|Height|Major|Minor|Angle|Circ\.|AR"
    r"|(Min)?Feret.*|(Raw)?IntDen|Median|Skew|Kurt|%Area|Round|Solidity|M..Thr|Ch|Slice|Frame"
)
# For the column that says whose each row is, the most telling first.
# Those after "well" may also number the replicates of R.
NOUNS = ["track", "particle", "cell", "neuron", "nucleus", "oscillator", "roi", "trace", "well"]
WEAK_NOUNS = ["object", "dish", "sample", "series", "id", "label", "name", "replicate", "variable"]
OBJECT_NAME = re.compile(r"([a-z]+?)[\W_]*(id|no|nr|num|number|name|label|index|idx)?\.?")
_BRACKETS = re.compile(r"[\[(]([^\[\]()]*)[\])]")


@lru_cache(maxsize=limits.COLUMNS)
def time_rank(name: str) -> int:
    """3 for "Time [h]", 2 for "hours" or "frame", 1 for "t" or "min", which can mean more."""
    words = words_of(_BRACKETS.sub(" ", re.sub(r"\.\d+$", "", name[:100])))  # pandas writes time.1
    if words[:1] == ["time"] and set(words[1:2]) & {"since", "after", "from", "post"}:
        return 3
    words = [word for word in words if word not in _FILLERS]
    if not words or any(word not in {*_TIME, *_UNITS, "t", "zt", "ct"} for word in words):
        return 0
    if _TIME.intersection(words):
        return 3
    return 2 if len(words[0]) > 3 or (words[0] == "t" and unit_in(name)) else 1


def unit_in(name: str) -> str | None:
    """The time unit in a name such as "Time [h]", "time_min" or "hours"."""
    for part in [*_BRACKETS.findall(name), name]:
        units = {_UNITS[word] for word in words_of(part) if word in _UNITS}
        if units:
            # "Time (10 min)" and "h/10" count something other than the unit they mention.
            return units.pop() if len(units) == 1 and not re.search(r"\d", part) else None
    return None


def standard_unit(unit: str) -> str:
    return _UNITS.get(unit.lower(), unit)


def is_unit(entry: str) -> bool:
    known = entry.lower() in {*_UNITS, "a.u.", "au", "%", "-", "cps", "rlu", "counts", "unit"}
    return known or bool(_BRACKETS.fullmatch(entry))


def is_time(name: str) -> bool:
    """Whether a name says time beyond doubt, and does not merely count frames."""
    return time_rank(name) > 1 and "frame" not in name.lower()


def is_index(name: str) -> bool:
    return bool(_INDEX.fullmatch(name))


def is_order(name: str) -> bool:
    return bool(_ORDER.fullmatch(name))


def names_an_object(heading: str) -> bool:
    name = OBJECT_NAME.fullmatch(heading.lower())
    return name is not None and name[1] in NOUNS + WEAK_NOUNS


def is_summary(name: str) -> bool:
    return bool(_SUMMARY.fullmatch(name))


def is_luminometer(name: str) -> bool:
    """What a LumiCycle or a Kronos calls the light of a dish."""
    return name.lower() in ("counts/sec", "f0")


def is_plate_reader_label(label: str) -> bool:
    """The start of a line that BMG's, Tecan's or SoftMax's software writes."""
    return bool(re.fullmatch(r"Well Row|\w+ / Well|Plate:", label))


def is_housekeeping(name: str) -> bool:
    return bool(_HOUSEKEEPING.fullmatch(name))


def unique_names(headings: list[str]) -> list[str]:
    """A name for each column: "column 2" where there is none, "WT (2)" for a second "WT"."""
    names = [heading or f"column {number}" for number, heading in enumerate(headings, 1)]
    taken = set(names)
    copies: dict[str, int] = {}
    for position, name in enumerate(names):
        if name not in copies:
            copies[name] = 1
            continue
        while names[position] in taken:
            copies[name] += 1
            names[position] = f"{name} ({copies[name]})"
        taken.add(names[position])
    return names


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())
