"""What a user does on a page, and what they read there."""

import re

from tests.browser.driver import settle
from varapp.state import GROUPS


def cell(page, matrix, row, column):
    return page.get_by_label(f"{matrix}, row {row}, column {column}", exact=True)


def enter(page, box, text, key="Enter"):
    box.fill(text)
    box.press(key)
    settle(page)


def click(page, target):
    target.click()
    settle(page)


def menu_entry(page, title):
    """With its group opened, if it is in one."""
    group = next(name for name, titles in GROUPS.items() if title in titles.values())
    if not group:
        return page.get_by_role("link", name=title)
    page.get_by_role("button", name=group).click()
    return page.get_by_role("menuitem", name=title)


def go_to(page, title):
    click(page, menu_entry(page, title))


def formulas(page):
    sources = page.locator('[data-testid="stMain"] annotation').all_text_contents()
    return re.sub(r"[\s{}]|\\allowbreak", "", "".join(sources))


def verdict(page):
    return page.locator('[data-testid="stMain"] [data-testid="stAlert"]').first


def handle(page, name):
    return page.get_by_label(name, exact=True)


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def pixel(page, z):
    """Where the picture draws a point that is inside its ring."""
    x, y, r = page.locator(".part-roots .unit").first.evaluate(
        """circle => {
            const {left, top} = circle.ownerSVGElement.getBoundingClientRect();
            const [x, y, r] = [circle.cx, circle.cy, circle.r].map(length => length.baseVal.value);
            return [left + x, top + y, r];
        }"""
    )
    return x + r * z.real, y - r * z.imag
