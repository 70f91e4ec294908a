"""Makes docs/images/plan.png: the HTML report of the README's first example, seen in Chromium."""

import shutil
import subprocess
import sys
import tempfile
from base64 import b64encode
from importlib.resources import files
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[1]
PICTURE = ROOT / "docs/images/plan.png"
COMMAND = "plan examples/homeware.json"
BELOW_THE_PLAYER = ".options, .legend, .securing-list, aside, .cargo { display: none }"


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("Install Chromium: bash .ci/needs/browser.sh")
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder) / "plan.html"
        command = [sys.executable, "-m", "stowline.cli", *COMMAND.split(), "--out", str(report)]
        subprocess.run(command, cwd=ROOT, check=True)
        picture = Image.open(BytesIO(_screenshot(chromium, report)))
    picture.convert("RGB").quantize().save(PICTURE, optimize=True)
    print(f"Wrote {PICTURE}")


def _screenshot(chromium: str, report: Path) -> bytes:
    # The PDF's font, so that the picture is the same whatever fonts a machine has.
    font = files("fontpkg_noto_sans").joinpath("files/NotoSans[wdth,wght].ttf").read_bytes()
    source = f"url(data:font/ttf;base64,{b64encode(font).decode()})"
    style = f"@font-face {{ font-family: Own; font-weight: 100 900; src: {source} }}"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--enable-unsafe-swiftshader"]
        )
        page = browser.new_page(
            viewport={"width": 800, "height": 480}, device_scale_factor=1.5, bypass_csp=True
        )
        page.goto(report.as_uri())
        page.add_style_tag(content=f"{style} body {{ font-family: Own }}")
        page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")
        return page.locator(".card").first.screenshot(style=BELOW_THE_PLAYER)


if __name__ == "__main__":
    main()
