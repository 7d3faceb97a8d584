"""Open a page in Debian's Chromium, which can resolve no host."""

import json
import shutil
from contextlib import contextmanager

import pytest
from selenium import webdriver

LAPTOP, PHONE = 1280, 360
FLAGS = ["--headless", "--no-sandbox", "--disable-dev-shm-usage", "--remote-debugging-pipe"]
FLAGS += ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]


@contextmanager
def chromium():
    if not (driver := shutil.which("chromedriver")):
        pytest.skip("needs the packages chromium and chromium-driver")
    options = webdriver.ChromeOptions()
    for flag in FLAGS:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


def checked_text(browser, page):
    """What the page says with its details unfolded, once it has been found sound at both widths."""
    for width in (LAPTOP, PHONE):
        screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
        browser.get("about:blank")
        browser.get_log("performance")
        browser.get(page.as_uri())
        run = browser.execute_script
        run("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert run("return document.documentElement.scrollWidth") <= width
        assert run("return [...document.images].every(each => each.naturalWidth > 0)")
        assert run("return document.scripts.length") == 0
        events = [json.loads(each["message"])["message"] for each in browser.get_log("performance")]
        requests = [x["params"] for x in events if x["method"] == "Network.requestWillBeSent"]
        addresses = {each["request"]["url"] for each in requests}
        assert {each for each in addresses if not each.startswith("data:")} == {page.as_uri()}
        assert browser.get_log("browser") == []
    return run("return document.body.innerText")


def pictures(browser):
    return browser.execute_script("return [...document.images].map(each => each.alt)")
