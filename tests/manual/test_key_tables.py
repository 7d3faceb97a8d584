"""The manual's tables of keys are those that tests/write_key_tables.py writes."""

from write_key_tables import PAGES, SECTIONS, SWEEP_KEYS, config_keys, rewritten, tables

TEXTS = {path: path.read_text("utf-8") for path in PAGES}


def test_every_key_has_a_meaning():
    keys = [*config_keys(SECTIONS).items(), *SWEEP_KEYS.items()]
    assert not [key for key, schema in keys if not schema.get("title")], "Give each a title."


def test_no_table_is_stale():
    stale = [path.name for path, text in TEXTS.items() if rewritten(text) != text]
    assert not stale, "Run: envs/run python tests/write_key_tables.py"


def test_the_manual_names_every_key_of_a_sweep():
    manual = "".join(TEXTS.values())
    assert not [key for key in SWEEP_KEYS if f"`{key}`" not in manual]


def test_only_the_marked_block_is_rewritten():
    page = "before\n<!-- keys:series -->\n{}<!-- /keys -->\nafter"
    assert rewritten(page.format("old\n")) == page.format(f"\n{tables()['series']}\n\n")
