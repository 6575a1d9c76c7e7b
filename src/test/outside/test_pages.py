import functools
import os
import shutil
import socket

import pytest
from lab import LNSS, QUICK, ROOT, until
from selenium import webdriver
from selenium.webdriver.common.by import By


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    # No name resolves, so a page that needed the network would fail.
    flags = [
        "--headless=new",
        "--window-size=1400,1000",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    for flag in flags + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def assert_drawn(browser, at_least):
    colours = browser.execute_script("""
        return [...document.querySelectorAll('.plot canvas')].map(canvas => {
          const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          return new Set(new Uint32Array(pixels.data.buffer)).size;
        })""")
    assert len(colours) >= at_least and min(colours) > 10
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def press(browser, button, text):
    browser.find_element(By.ID, button).click()
    until(lambda: text in browser.execute_script("return document.body.innerText"))


@pytest.mark.parametrize(
    "command,plots",
    [
        (f"run {ROOT}/firmware-config/crater.toml --link memory", 7),
        (f"run {QUICK} --link memory --set user.latitude_deg=90", 6),
        (f"run {QUICK} --baseband --rate 4e6 --set duration=20s --set step=1s", 12),
        (f"campaign {QUICK} --seeds 4", 2),
        (f"compare {QUICK}", 2),
        (f"coverage {QUICK}", 3),
        ("reproduce --quick", 20),
        ("timing --steps 500 --no-rate-search", 2),
    ],
    ids=lambda value: "baseband" if "baseband" in str(value) else str(value).split()[0],
)
def test_a_report_draws_offline(lab, browser, command, plots):
    lab.start(LNSS, command, "--out out").ends()
    browser.get((lab.folder / "out/report.html").as_uri())
    assert_drawn(browser, plots)


def test_the_suite_puts_failures_first_and_links_each_to_its_run(lab, browser):
    lab.start(LNSS, "accept --link memory --set receiver.algorithm=least-squares --out out").ends(1)
    browser.get((lab.folder / "out/report.html").as_uri())
    first = browser.find_elements(By.CSS_SELECTOR, ".grid tr")[1]
    assert first.text.startswith("06-range-bias")
    failed = first.find_element(By.CSS_SELECTOR, "td.failed")
    assert failed.value_of_css_property("background-color") == "rgba(192, 57, 43, 1)"
    failed.find_element(By.TAG_NAME, "a").click()
    until(lambda: browser.title == "lnss run: 06-range-bias")
    assert_drawn(browser, 6)


def test_a_name_stays_text(lab, browser):
    scenario = lab.folder / "<img src=x onerror=alert(1)>.toml"
    scenario.write_text('duration = "1min"')
    lab.start(LNSS, "run --link memory --out out", scenario).ends()
    browser.get((lab.folder / "out/report.html").as_uri())
    assert browser.find_element(By.TAG_NAME, "h1").text == f"lnss run: {scenario.stem}"


def test_an_operator_switches_a_radio_signal_off(lab, browser):
    world = f"{QUICK} --set duration=5s --set step=1s --baseband --hot-start --rate 2.6e6"
    rig = lab.start(LNSS, f"run {world} --dashboard {lab.port} --paused --out out")
    rig.says("dashboard:")
    browser.get(f"http://127.0.0.1:{lab.port}/")
    for second in range(3):
        press(browser, "step", f"Elapsed\n{second} s")
    browser.find_element(By.ID, "prn").clear()
    browser.find_element(By.ID, "prn").send_keys("3")
    press(browser, "off", "operator: inject outage on PRN 3")
    assert_drawn(browser, 6)
    browser.find_element(By.ID, "resume").click()
    rig.ends()
    browser.get("about:blank")
    browser.get_log("browser")
    satellites = lab.summary("out", "baseband.json")["satellites"]
    assert [each["prn"] for each in satellites if each["losses"]] == [3]


def test_an_operator_drives_a_run_that_can_be_repeated(lab, browser):
    rig = lab.start(LNSS, f"run {QUICK} --dashboard {lab.port} --paused --out live").says(
        "dashboard:"
    )
    browser.get(f"http://127.0.0.1:{lab.port}/")

    after = functools.partial(press, browser)

    def set_pace(pace, text):
        browser.find_element(By.ID, "pace").clear()
        browser.find_element(By.ID, "pace").send_keys(pace)
        after("set-pace", text)

    after("step", "Elapsed\n0 s")
    after("step", "Elapsed\n10 s")
    set_pace("fast", "Give max, realtime")
    assert "400" in browser.get_log("browser")[-1]["message"]
    set_pace("50", "operator: pace 50")
    browser.find_element(By.ID, "prn").clear()
    browser.find_element(By.ID, "prn").send_keys("3")
    after("off", "operator: inject outage on PRN 3")
    after("resume", "fault begins: outage on PRN 3")
    after("inject", "fault begins: range-bias")
    after("clear", "fault ends: outage")
    after("pause", "Rig\npaused")
    assert_drawn(browser, 8)
    # Browsers that ask for the page and never read it must not hold the loop up.
    stalled = [socket.create_connection(("127.0.0.1", lab.port)) for _ in range(3)]
    for each in stalled:
        each.sendall(b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n" * 20)
    set_pace("max", "operator: pace max")
    browser.find_element(By.ID, "resume").click()
    rig.ends()
    browser.get("about:blank")
    browser.get_log("browser")
    lab.start(LNSS, "run live/scenario.toml --link memory --out again").ends()
    for live, again in zip(lab.rows("live"), lab.rows("again"), strict=True):
        assert live == again or live["status"] in ("skipped", "missing")
    assert "operator: pause" in (lab.folder / "live/events.csv").read_text()
