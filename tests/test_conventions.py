"""Rules for the whole tree that no linter checks."""

import re
from graphlib import TopologicalSorter

import grimp

from tests.running import ROOT

SOURCES = {
    str(path.relative_to(ROOT)): path.read_text(encoding="utf-8")
    for path in (ROOT / "ebmt_prolog").rglob("*.py")
}


def test_no_pattern_for_re_repeats_a_group_possessively():
    """In Python 3.11.2, `(?:…)*+` keeps what a failed round consumed. Write `(?>(?:…)*)`."""
    for_re = {name: text for name, text in SOURCES.items() if "\nimport regex\n" not in text}
    assert [name for name, text in for_re.items() if re.search(r"(?<!\\)\)[*+?]\+", text)] == []


def test_no_message_names_a_package_that_is_not_published():
    assert [name for name, text in SOURCES.items() if "ebmt-prolog[" in text] == []


def test_no_modules_import_each_other_in_a_circle():
    """import-linter checks the packages. This checks the modules, with imports for typing too."""
    graph = grimp.build_graph("ebmt_prolog", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    TopologicalSorter(imports).prepare()  # It raises an error that lists a circle.
    assert (
        "ebmt_prolog.translation.decoder.resources" in imports["ebmt_prolog.translation.direction"]
    )


def test_every_link_in_the_manual_leads_to_a_page_and_a_heading():
    def anchors(page):
        headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        prose = re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"))
        for name, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", prose):
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {name}#{anchor}")
    assert broken == []
