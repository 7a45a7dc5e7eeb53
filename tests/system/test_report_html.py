"""The HTML report, in headless Chromium."""

import base64
import json
import os

import pytest

from batches import make_archive
from report_folders import words

webdriver = pytest.importorskip("selenium.webdriver")
WebDriverWait = pytest.importorskip("selenium.webdriver.support.wait").WebDriverWait
CSS = "css selector"


@pytest.fixture(scope="module")
def browser(tool, tmp_path_factory):
    options = webdriver.ChromeOptions()
    options.binary_location = str(tool("chromium"))
    options.ignore_local_proxy_environment_variables()
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    for flag in ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 "--disable-dev-shm-usage", "--no-proxy-server", "--window-size=1100,900",
                 "--host-resolver-rules=MAP * ~NOTFOUND",
                 f"--user-data-dir={tmp_path_factory.mktemp('profile')}"):
        options.add_argument(flag)
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    service = webdriver.chrome.service.Service(str(tool("chromedriver")))
    with webdriver.Chrome(service=service, options=options) as driver:
        yield driver


@pytest.fixture
def visit(browser):
    def open_page(folder, scripts=True):
        browser.get("about:blank")
        browser.get_log("performance")
        browser.get_log("browser")
        browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": not scripts})
        browser.get((folder / "report.html").as_uri())
        return browser
    return open_page


@pytest.fixture(scope="module")
def events(example_report):
    return json.loads((example_report / "report.json").read_text())["events"]


def shown(page):
    return page.execute_script("return [...document.querySelectorAll('tbody[id]')]"
                               ".filter(row => row.offsetHeight).map(row => row.id)")


def ids(events, wanted):
    return [f"event-{n}" for n, event in enumerate(events, 1) if wanted(event)]


@pytest.mark.parametrize("name", ["example_report", "hostile_report"])
def test_the_page_asks_for_nothing_else_and_fits_its_window(visit, name, request):
    page = visit(request.getfixturevalue(name))
    messages = [json.loads(entry["message"])["message"] for entry in page.get_log("performance")]
    asked = [message["params"]["request"]["url"] for message in messages
             if message["method"] == "Network.requestWillBeSent"]
    assert [url for url in asked if not url.startswith("data:")] == [page.current_url]
    assert page.get_log("browser") == []
    assert page.execute_script("return document.documentElement.scrollWidth <= innerWidth")
    assert page.execute_script(
        "return [...document.links].every(a => document.querySelector(a.hash))")


def test_the_timeline_filters_by_kind_and_by_words(visit, example_report, events):
    page = visit(example_report)
    assert len(shown(page)) == len(events)
    page.find_element("xpath", "//option[.='Self-tests']").click()
    assert shown(page) == ids(events, lambda event: event["kind"] == "self_test")
    page.find_element(CSS, "option").click()
    sector = next(event["lba"] for event in events if event["lba"])
    page.find_element(CSS, "#filter input").send_keys(str(sector))
    assert shown(page) == ids(events, lambda event: event["lba"] == sector)
    assert f"Showing {len(shown(page))} of" in page.find_element(CSS, "output").text


def test_a_finding_leads_to_its_event_through_any_filter(visit, example_report):
    page = visit(example_report)
    page.find_element(CSS, "#filter input").send_keys("nothing has this")
    assert shown(page) == []
    page.find_element(CSS, "article small a").click()
    page.implicitly_wait(5)
    assert page.find_element(CSS, "tbody:target .entry > details[open]").is_displayed()
    page.implicitly_wait(0)


def test_without_scripts_an_event_opens_to_its_commands_and_bytes(
        visit, example_report, events, example):
    page = visit(example_report, scripts=False)
    assert not page.find_element(CSS, "#filter").is_displayed()
    number, event = next((n, e) for n, e in enumerate(events, 1)
                         if len(e["commands"]) == 5 and e["failing_command"] is not None)
    row = page.find_element(CSS, f"#event-{number}")
    listing = row.find_element(CSS, ".bytes")
    assert not page.execute_script("return arguments[0].checkVisibility()", listing)
    row.find_element(CSS, "summary").click()
    assert len(row.find_elements(CSS, ".entry table tbody")) == 5
    assert "(failed)" in row.text and "opcode" in listing.text
    marked = bytes.fromhex(" ".join(code.text for code in listing.find_elements(CSS, "code")))
    source = event["sources"][0]
    log = example / (source["log"].replace(":", "-") + ".bin")
    assert marked == log.read_bytes()[source["offset"]:][:124]


def test_it_prints_with_its_commands_but_not_its_controls(visit, example_report, tool, tmp_path):
    (tmp_path / "printed.pdf").write_bytes(base64.b64decode(visit(example_report).print_page()))
    text = words(tool("pdftotext")("printed.pdf", "-").stdout)
    assert "What stands out?" in text and "(failed)" in text and "End of report" in text
    assert "Every kind" not in text


def test_markup_in_a_model_or_a_case_stays_text(visit, hostile_report):
    page = visit(hostile_report)
    assert len(page.find_elements(CSS, "script")) == 1 and not page.find_elements(CSS, "img")
    text = page.find_element(CSS, "header").text
    assert "=1+1<img src=x onerror=f()>|%\\x1b[31m\\xff" in text
    assert "</title><script>f()</script>\\x1b]0;x\\x07\\u202e\\xff{0}'" in text


def test_the_index_of_a_batch_sorts_and_filters_all_its_rows(browser, diskwitness, built, tmp_path):
    make_archive(built, tmp_path / "in", 3)
    for number in range(700):
        (tmp_path / "in" / f"empty-{number:03}").touch()
    diskwitness("batch", "in", "-o", "out", "--quiet", code=1)
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    browser.get((tmp_path / "out" / "index.html").as_uri())

    def inputs():
        return browser.execute_script("return [...document.querySelectorAll('tbody tr')]"
                                      ".map(row => row.cells[1].textContent.split(' ')[0])")

    assert 0 < len(inputs()) < 700 and "703" in browser.find_element(CSS, "#range").text
    by_input = browser.find_elements(CSS, "th button")[1]
    by_input.click()
    assert inputs()[:4] == ["drive-0", "drive-1", "drive-2", "empty-000"]
    by_input.click()
    assert inputs()[0] == "empty-699"
    browser.find_element(CSS, "#search").send_keys("drive-1")
    WebDriverWait(browser, 30).until(lambda _: inputs() == ["drive-1"])
    browser.find_element(CSS, "tbody a").click()
    assert browser.current_url.endswith("/report.txt")
