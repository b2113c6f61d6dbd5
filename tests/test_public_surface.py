"""A program that was written against a release keeps working."""

import re

from tests.support import ROOT
from tests.surface import problem_codes, surface

PROMISED = set((ROOT / "tests/public_surface.txt").read_text("utf-8").splitlines())
CURRENT = set(surface())
MANUAL = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))


def test_no_promise_is_broken():
    assert sorted(PROMISED - CURRENT) == []


def test_nothing_becomes_public_by_accident():
    assert sorted(CURRENT - PROMISED) == [], "if these are meant as promises, add them to tests/public_surface.txt"


def test_the_manual_lists_every_problem_code():
    assert sorted(code for code in problem_codes() if f"`{code}`" not in MANUAL) == []


def test_the_manual_mentions_every_flag():
    flags = {flag for line in CURRENT for flag in re.findall(r"^kernel-rdf .*?(--[\w-]+)", line)}
    assert sorted(flag for flag in flags - {"--help", "--version"} if flag not in MANUAL) == []
