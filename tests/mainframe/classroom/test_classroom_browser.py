"""The page in a real chromium, saved and live."""

import os
import shutil
from dataclasses import replace

import pytest

import airvent
import flock
from airvent.classroom.course import course as airvent_course
from flock.classroom.course import course as flock_course
from tests.mainframe.classroom.classroom_support import MARKUP, serving

pytestmark = pytest.mark.slow
PATIENCE = 120_000  # ms; a modern solver may have to be compiled
PHONE, PROJECTOR = {"width": 360, "height": 740}, {"width": 1024, "height": 768}
CURRENT = "#printout [aria-current=true]"
# The labels of a drawing that touch each other or leave the page, and any broken path.
FAULTS = """() => [...document.querySelectorAll("#section > svg, .plot svg")].flatMap((drawing) => {
  const texts = [...drawing.querySelectorAll("text")].filter((t) => t.getClientRects().length);
  const sheet = (drawing.closest(".plot") ? document.body : drawing).getBoundingClientRect();
  const boxes = texts.map((text) => text.getBoundingClientRect());
  const touch = (a, b) =>
    a.left < b.right && b.left < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
  const astray = (a, n) =>
    a.left < sheet.left || a.right > sheet.right || boxes.slice(0, n).some((b) => touch(a, b));
  const broken = drawing.outerHTML.match(/NaN|undefined|Infinity/) ?? [];
  return [...texts.filter((_, n) => astray(boxes[n], n)).map((t) => t.textContent), ...broken];
})"""


@pytest.fixture(scope="module")
def browser():
    stop = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        stop("playwright is needed to drive the browser")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        stop("chromium is needed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def tab(browser):
    tab = browser.new_page()
    tab.set_default_timeout(PATIENCE)
    return tab


@pytest.fixture
def page(tab):
    """No test may raise an error in the page, or break its security policy."""
    errors = []

    def note(message):
        if message.type == "error" and "status of 400" not in message.text:
            errors.append(message.text)

    def raised(error):
        errors.append(error.stack)

    tab.goto("about:blank")
    tab.set_viewport_size(PROJECTOR)
    tab.on("console", note)
    tab.on("pageerror", raised)
    yield tab
    tab.remove_listener("console", note)
    tab.remove_listener("pageerror", raised)
    assert errors == []


@pytest.fixture
def saved(cli, page, tmp_path):
    def open_page(command):
        assert cli(f"{command} --format html -o page.html").status in (0, 1)
        page.goto((tmp_path / "page.html").as_uri())

    return open_page


@pytest.fixture(scope="module")
def dam():
    with serving(airvent_course([airvent.example()], "morrow-point")) as server:
        yield server.address


def shows(page, selector, text):
    page.locator(selector, has_text=text).first.wait_for()


def download(page, button, folder):
    with page.expect_download() as started:
        page.click(button)
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_all_follows_the_time_by_keyboard_alone(page, saved):
    saved("airvent run morrow-point")
    assert "9.533" in page.inner_text(CURRENT) and "9.533 psia" in page.text_content(
        ".words >> nth=1"
    )
    assert page.locator("#pictures svg[role=img]").count() == 3
    assert page.locator("#charts path.printed").count() == 8
    gate, cursor = (page.get_attribute(f"{part} >> nth=0", "d") for part in (".gate", ".cursor"))

    for key in ("Tab", "Tab", "Tab", "ArrowRight"):
        page.keyboard.press(key)
    assert page.inner_text("#clock") == "56 s" and "9.561" in page.inner_text(CURRENT)
    assert page.inner_text("#step-title").endswith("from 55 to 56 s")
    assert page.get_attribute(".gate", "d") != gate
    assert page.get_attribute(".cursor >> nth=0", "d") != cursor
    page.keyboard.press("Space")
    shows(page, "#clock", "58 s")
    page.keyboard.press("Space")
    page.keyboard.press("Home")
    assert (page.inner_text("#clock"), page.inner_text("#play")) == ("0 s", "Play")


@pytest.mark.parametrize(
    ("command", "texts"),
    [
        ("airvent run morrow-point --set delt=2.8 --all-rows", ["unstable", "not to be trusted"]),
        ("airvent run morrow-point --word-bits 24", ["NOT THE 1968 PROGRAM", "arithmetic"]),
        ("airvent simulate plain-dam", ["kPa", "chamber.upper_area", "pass"]),
        ("flock74 run table-c1", ["printed in 1974-75", "XK4", "The loops converge"]),
        ("flock74 run millers-ferry --set zr=70 --steps 1", ["stopped", "from 0 to 10 s"]),
        ("flock74 simulate bay-springs-empty", ["Lower pool", "FAIL"]),
        ("flock74 simulate laboratory-si", ["m³/s", "culvert 2"]),
    ],
)
def test_every_kind_of_run_is_drawn_clearly_on_a_projector_and_a_phone(page, saved, command, texts):
    saved(command)
    words = page.text_content("main") + page.text_content("header")
    assert [text for text in texts if text not in words] == []
    for key in ("Shift", "Home", "End"):
        page.press("#time", key)
        assert page.evaluate(FAULTS) == []
    page.set_viewport_size(PHONE)
    page.wait_for_function("() => document.querySelector('.plot svg').clientWidth > 290")
    assert page.evaluate(FAULTS) == [] and page.is_visible(".key")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_several_decks_are_offered_and_a_title_stays_text(page, saved):
    decks = replace(flock.example(), title=MARKUP), replace(flock.example(), title="B", zl=50)
    flock.write_deck(decks, "decks")
    saved("flock74 run decks")
    assert page.inner_text("h1") == MARKUP and page.locator("img").count() == 0
    page.select_option("#runs", "1")
    assert page.inner_text("h1") == "B" and "50.00" in page.inner_text("#input")


def test_a_student_changes_the_deck_errs_and_saves(page, dam, tmp_path):
    page.goto(dam)
    shows(page, "#summary", "9.533 psia")
    page.press("[aria-label='AVENT, slider']", "End")
    deck = replace(airvent.example(), avent=25.0)
    shows(page, "#input", "25.0000")
    assert f"{airvent.run(deck, all_rows=True)['AGC'][57]:.3f}" in page.inner_text("#printout")

    page.fill("#field-gcr", "quick")
    shows(page, "#field-gcr-problem", "'quick' is not a number")
    assert page.get_attribute("#field-gcr", "aria-invalid") == "true" and page.is_visible(
        "#trouble"
    )
    assert page.inner_text("#status") == "Not run"
    page.fill("#field-gcr", "1.66667")
    page.wait_for_selector("#trouble", state="hidden")
    assert page.inner_text("#field-gcr-problem") == ""
    assert airvent.read_deck(download(page, "#save-input", tmp_path)) == deck


def test_the_lesson_on_defects_and_its_saved_page(page, dam, tmp_path):
    page.goto(dam)
    page.click("#lessons >> text=Water and air")
    shows(page, "#marks", "modern solver")
    assert "Which two defects" in page.inner_text("#question")
    page.check("#repair-3")
    page.check("#repair-8")
    shows(page, "#summary", "9.683 psia")
    assert "c.inflow" in page.inner_text(".defect ins:visible >> nth=0")
    page.goto(download(page, "#save-page", tmp_path).as_uri())
    assert "defects 3, 8 repaired" in page.inner_text("#alteration")
    assert page.locator("#charts .modern").count() == 8 and page.is_visible("#question")
    assert "to 55 s: NOT THE 1968" in page.inner_text("#step-title") and page.is_hidden("#controls")


def test_the_lesson_on_word_length_opens_by_its_address(page, dam):
    page.set_viewport_size(PHONE)
    page.goto(f"{dam}#word-length")
    shows(page, "#alteration", "40-bit mantissa")
    page.click("#controls > summary")
    page.fill("#field-word_bits", "24")
    shows(page, "#status", "arithmetic")
    page.fill("#field-word_bits", "53")
    shows(page, "#status", "ok")
    assert page.is_hidden("#alteration") and page.inner_text("#clock") == "10 s"
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


def test_a_live_case_and_the_lesson_on_loops(page):
    case = flock.modern.example("bay-springs-empty")
    with serving(flock_course([case], "mine.toml")) as server:
        page.goto(server.address)
        shows(page, "#section", "Lower pool")
        page.fill("[id='field-culvert.1.width']", "0")
        shows(page, "[id='field-culvert.1.width-problem']", "above zero")
        page.click("#lessons button")
        shows(page, "#pictures", "The loops diverge")
        assert "early stop" in page.inner_text("#status")
        page.fill("#field-loops", "1")
        shows(page, "#pictures", "One loop")
        assert page.inner_text("#status") == "Status: ok"
        shows(page, "#marks", "modern solver")
    page.goto("about:blank")
