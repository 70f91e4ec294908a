"""Which font has each letter. A file is opened only when needed, as that takes up to a second."""

import unicodedata
from importlib.resources import files
from typing import NamedTuple

from fpdf import FPDF
from fpdf.fonts import TTFFont

BUILT_IN = "helvetica"
# It also has the punctuation that stands between right-to-left words.
HEBREW = "hebrew"
# Their letters join, stack or run from right to left, so they are set through HarfBuzz.
SHAPED = ("arabic", HEBREW, "thai")

_FILES = {
    "european": ("fontpkg_noto_sans", "files/NotoSans[wdth,wght].ttf"),
    "cjk": ("noto_cjk_sans_jp_regular", "NotoSansCJKjp-Regular.otf"),
    "arabic": ("fontpkg_noto_sans_arabic", "files/NotoSansArabic[wdth,wght].ttf"),
    HEBREW: ("fontpkg_arimo", "files/Arimo[wght].ttf"),
    "thai": ("fontpkg_noto_sans_thai", "files/NotoSansThai[wdth,wght].ttf"),
}
_FIRST_EAST_ASIAN = "\u2e80"
_NO_GLYPH = "\u25a1"


class Glyph(NamedTuple):
    font: str
    # The letter, or its stand-in.
    shown: str
    # At one point, and before shaping.
    width: float


class Fonts:
    def __init__(self, pdf: FPDF) -> None:
        self._pdf = pdf
        self._glyphs: dict[tuple[str, bool], Glyph] = {}

    def glyph(self, letter: str, bold: bool) -> Glyph:
        if (letter, bold) not in self._glyphs:
            self._glyphs[letter, bold] = self._find(letter, bold)
        return self._glyphs[letter, bold]

    def choose(self, font: str, bold: bool, size: float) -> None:
        self._pdf.set_font(font, "B" if bold and font == BUILT_IN else "", size)

    def has(self, font: str, letter: str) -> bool:
        if font not in self._pdf.fonts:
            package, path = _FILES[font]
            self._pdf.add_font(font, fname=str(files(package).joinpath(path)))
        opened = self._pdf.fonts[font]
        return isinstance(opened, TTFFont) and ord(letter) in opened.cmap

    def _find(self, letter: str, bold: bool) -> Glyph:
        if not letter.isprintable():
            return Glyph(BUILT_IN, "", 0.0)
        font = self._font_with(letter)
        if not font:
            return self.glyph(_NO_GLYPH, bold)
        self.choose(font, bold, 1)
        return Glyph(font, letter, self._pdf.get_string_width(letter))

    def _font_with(self, letter: str) -> str:
        if letter <= "\xff":
            return BUILT_IN
        script = unicodedata.name(letter, "").partition(" ")[0].lower()
        order = ["european", "cjk"] if letter < _FIRST_EAST_ASIAN else ["cjk", "european"]
        if script in SHAPED:
            order.insert(0, script)
        return next((font for font in order if self.has(font, letter)), "")
