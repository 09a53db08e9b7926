"""A quiz as Chromium prints it."""

import re

import pytest
from chromium import find_browser, running_browser, serious_faults

from ricker_kit.classroom.quizzing import choosing, pages, versions
from ricker_kit.course.units import UNITS

pytestmark = [pytest.mark.slow, pytest.mark.skipif(find_browser() is None, reason="needs Chromium or Chrome")]
HEIGHTS = "[...document.querySelectorAll('section > div:first-of-type')].map((text) => text.offsetHeight)"


def test_even_the_two_longest_questions_share_a_side_of_a4_or_letter():
    every = versions.make("Quiz", "a", choosing.choose(list(UNITS), [], float("inf"), "a"), 1)
    with running_browser() as browser:
        page = browser.new_page(viewport={"width": 680, "height": 900})  # A4, less its margins
        page.emulate_media(media="print")
        page.set_content(pages.files(every)["papers.html"].decode())
        assert page.evaluate("document.documentElement.scrollWidth") == 680
        heights = zip(page.evaluate(HEIGHTS), every.versions[0].questions, strict=True)
        longest = [question.worded for _, question in sorted(heights, key=lambda pair: pair[0])[-2:]]
        files = pages.files(versions.make("A long title. " * 7, "a", longest, 3))
        for name in ("key.html", "papers.html"):
            page = browser.new_page(bypass_csp=True)  # to let axe-core in
            page.set_content(files[name].decode())
            assert serious_faults(page) == []
        for size in ("A4", "Letter"):
            assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=size))) == 3 * 2
