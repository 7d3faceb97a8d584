"""docs/faq.md has an entry for each reason not to rely on a fit, and for no other.

The reasons are found in the source, by following what is put into a list named `concerns`, handed
to `with_concern`, or marked as a grave `Diagnostic`.
"""

import ast
import re

from project import ROOT

MODULES = [
    ast.parse(path.read_text("utf-8")) for path in (ROOT / "workflow/kuramoto_bayes").rglob("*.py")
]
FUNCTIONS = [
    node for module in MODULES for node in ast.walk(module) if isinstance(node, ast.FunctionDef)
]
CONSTANTS = [node for module in MODULES for node in module.body if isinstance(node, ast.Assign)]
FAQ = (ROOT / "docs/faq.md").read_text("utf-8")
ENTRIES = FAQ.split("\n## Do not rely on these numbers\n")[1].split("\n## ")[0].split("\n### ")[1:]


def values_of(name, function):
    """What is assigned, added or appended to a name, in the function or else in any module."""
    for statements in (ast.walk(function), CONSTANTS):
        found = []
        for node in statements:
            match node:
                case (
                    ast.Assign([ast.Name(target)], value)
                    | ast.AnnAssign(ast.Name(target), _, value)
                    | ast.AugAssign(ast.Name(target), _, value)
                    | ast.Call(ast.Attribute(ast.Name(target), "append" | "extend"), [value])
                ) if target == name:
                    found.append(value)
        if found:
            return found
    return []


def wording(node, function):
    """The text of a string, with "…" for each part that is computed."""
    match node:
        case ast.Constant(str(text)):
            return text
        case ast.JoinedStr(parts):
            return "".join(wording(part, function) for part in parts)
        case ast.FormattedValue(ast.Name(name)) if len(values := values_of(name, function)) == 1:
            return wording(values[0], function)
    return "…"


def texts(node, function):
    """Every text that an expression may give."""
    match node:
        case ast.Constant(str()) | ast.JoinedStr():
            return [wording(node, function)]
        case ast.Name("concerns") | ast.Attribute(_, "concerns"):
            return []  # these are followed where they are filled
        case ast.List(parts) | ast.BoolOp(_, parts):
            sources = [(part, function) for part in parts]
        case ast.Starred(part):
            sources = [(part, function)]
        case ast.BinOp(one, _, other) | ast.IfExp(_, one, other):
            sources = [(one, function), (other, function)]
        case ast.Name(name) if values := values_of(name, function):
            sources = [(value, function) for value in values]
        case ast.Call(ast.Name(name) | ast.Attribute(_, name)) if returned := returned_by(name):
            sources = returned
        case _:
            raise AssertionError(f"Cannot follow {ast.unparse(node)} in {function.name}.")
    return [text for source in sources for text in texts(*source)]


def returned_by(name):
    return [
        (node.value, function)
        for function in FUNCTIONS
        if function.name == name
        for node in ast.walk(function)
        if isinstance(node, ast.Return)
    ]


def concerns_of(function):
    yield from values_of("concerns", function)
    for node in ast.walk(function):
        match node:
            case ast.Call(ast.Name("with_concern"), [_, text]):
                yield text
            case ast.Call(ast.Name("Diagnostic"), [text, *grave], keywords) if grave or keywords:
                yield text


def quotations(entry):
    blocks = re.findall(r"(?:^> .*\n)+", entry, re.MULTILINE)
    return [" ".join(line.removeprefix("> ") for line in block.splitlines()) for block in blocks]


def test_the_faq_quotes_the_first_sentence_of_every_reason_and_of_no_other():
    reasons = {
        re.split(r"(?<=\.) ", text)[0]
        for function in FUNCTIONS
        for concern in concerns_of(function)
        for text in texts(concern, function)
    }
    assert {quotation for entry in ENTRIES for quotation in quotations(entry)} == reasons


def test_every_entry_says_what_to_do():
    assert ENTRIES
    for entry in ENTRIES:
        assert quotations(entry), entry
        assert re.search(r"^\*\*What to do\.\*\* \w", entry, re.MULTILINE), entry
