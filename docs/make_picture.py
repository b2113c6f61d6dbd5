"""Makes the README's picture of a catalogue of the examples. It needs the test extra and Chromium.

Run it in the clone: .venv/bin/python docs/make_picture.py
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

COMMAND = [sys.executable, "-m", "kernel_rdf"]
EXAMPLES = Path(__file__).parent.parent / "examples"
PICTURE = Path(__file__).with_name("catalogue.png")


def photograph(address: str) -> None:
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        page = browser.new_page(viewport={"width": 1100, "height": 760})
        page.goto(f"{address}search?sort=year")
        page.screenshot(path=PICTURE)
        browser.close()


def main() -> None:
    with TemporaryDirectory() as store:
        inputs = [EXAMPLES / name for name in ("books.anvl", "postcards.csv", "repository.xml", "dublin-core.ttl")]
        subprocess.run([*COMMAND, "load", *inputs, "--store", store], check=True)
        subprocess.run([*COMMAND, "describe", EXAMPLES / "site/about.anvl", "--store", store], check=True)
        serve = [*COMMAND, "serve", "--store", store, "--port", "0"]
        with subprocess.Popen(serve, stderr=subprocess.PIPE, text=True) as server:
            try:
                addresses = (re.search(r"http://\S+", line) for line in server.stderr or ())
                photograph(next(filter(None, addresses))[0])
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
