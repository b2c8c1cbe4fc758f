"""The three flows in Chromium. Set SCREENSHOTS to a folder to keep a picture of each stage."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from stepsolver.tutor.topics import draw
from tests.support.browser import DESKTOP, PHONE, chromium, needs_chromium
from tests.support.tutor import address, butterworth_answers

pytestmark = needs_chromium
PATIENCE_MS = 120_000
KEYS = {"passband": "0.2pi", "stopband": "0.7pi", "passband_ripple": 2, "stopband_attenuation": 20}
QUESTION = (
    "Design a Butterworth low-pass filter by the bilinear transformation, with at most 2 dB of "
    "ripple up to 0.2π and at least 20 dB of attenuation from 0.7π."
)
expect.set_options(timeout=PATIENCE_MS)  # the server shares its machine with other tests


@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture
def page(browser):
    """A page that must ask no other server for anything, nor break its own security policy."""
    faults = []
    with browser.new_context(viewport=PHONE) as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        own = (address("/"), "data:")
        page.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda m: "Security Policy" in m.text and faults.append(m.text))
        yield page
    assert not faults


def look(page, stage):
    """The page must fit a desktop and a phone."""
    page.wait_for_load_state()
    for size in (DESKTOP, PHONE):
        page.set_viewport_size(size)
        assert page.locator("html").evaluate("root => root.scrollWidth") <= size["width"]
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{stage}-{size['width']}.png", full_page=True)


def test_solve(page):
    page.goto(address())
    look(page, "solve-start")
    page.get_by_text("Or fill in a form").click()
    page.get_by_label("Family").select_option("butterworth")
    page.get_by_label("Method").select_option("bilinear")
    for key, value in (KEYS | {"stopband": "1.7pi"}).items():
        page.locator(f"[name={key}]").fill(str(value))
    page.keyboard.press("Enter")
    expect(page.locator("[name=stopband] + .error")).to_be_visible()
    expect(page.locator("[name=stopband]")).to_be_focused()
    look(page, "solve-error")

    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type("0.7pi\n")
    expect(page.locator("article")).to_contain_text(butterworth_answers(KEYS)["Omega_s"][:4])
    look(page, "solve-solution")
    assert page.locator("figure img").first.evaluate("image => image.naturalWidth")

    page.get_by_role("link", name="ripple").click()
    expect(page.locator(".tools [aria-current]")).to_have_text("ripple")
    with page.expect_download() as download:
        page.get_by_role("link", name="LaTeX").click()
    assert "R_{p}" in Path(download.value.path()).read_text("utf-8")


def test_check(page):
    answers = butterworth_answers(KEYS)
    page.goto(address("/check"))
    page.get_by_label("Paste a question").fill(QUESTION)
    page.get_by_role("button", name="Go on").click()
    page.get_by_label("analog passband edge").fill("0.2pi")
    page.get_by_label("Find the order").fill(answers["N"])
    page.get_by_label("analog transfer function").fill("1/(s+")
    expect(page.locator("[data-answer='H(s)'] + .reading")).to_contain_text("Not readable yet")
    page.get_by_label("digital transfer function").fill(answers["H(z)"])
    expect(page.locator("[data-answer='H(z)'] + .reading mfrac:visible")).to_be_visible()
    look(page, "check-typing")

    page.keyboard.press("Enter")
    expect(page.locator(".score")).to_have_text("Marks: 2 out of 4")
    expect(page.locator("[data-answer=Omega_p] ~ .wrong")).to_contain_text("warp")
    expect(page.locator("[data-answer='H(s)'] ~ .unreadable")).to_be_visible()
    look(page, "check-marks")


def test_practise_by_keyboard(page):
    page.goto(address("/practise"))
    look(page, "practise-topics")
    page.get_by_role("link", name="Butterworth low-pass by the bilinear").press("Enter")
    page.wait_for_url("**/butterworth-bilinear/*")
    assert page.get_by_label("Link to this problem").input_value() == page.url

    keys, field = draw("butterworth-bilinear", 1).to_dict(), page.locator("#attempt")
    page.goto(address("/practise/butterworth-bilinear/1"))
    field.press_sequentially(keys["passband"] + "\n")
    expect(page.locator(".wrong")).to_contain_text("warp")
    look(page, "practise-wrong")
    for count in (1, 2, 3):
        expect(field).to_be_focused()
        for key in ("Tab", "Tab", "Enter"):
            page.keyboard.press(key)
        expect(page.locator(".hint")).to_have_count(count)
    look(page, "practise-hints")

    for count, answer in enumerate(butterworth_answers(keys).values(), 1):
        expect(field).to_be_focused()
        field.fill(answer)
        page.keyboard.press("Enter")
        expect(page.locator(".correct")).to_have_count(count)
    expect(page.locator(".score")).to_contain_text("7 of the 7")
    look(page, "practise-done")


def test_practice_needs_no_script(browser):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(address("/practise/factor/1"), timeout=PATIENCE_MS)
        for count in (1, 2):
            page.get_by_role("button", name="Show this step").click(timeout=PATIENCE_MS)
            expect(page.locator(".shown")).to_have_count(count)
        expect(page.locator(".score")).to_contain_text("0 of the 2")
