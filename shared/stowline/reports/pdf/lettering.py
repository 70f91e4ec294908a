"""Sets one line of text in whichever fonts have its letters, and breaks text into lines."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

from fpdf import FPDF
from fpdf.bidi import BidiParagraph

from stowline.reports import direction
from stowline.reports.pdf.fonts import BUILT_IN, HEBREW, SHAPED, Fonts

Align = Literal["left", "centre", "right"]

_SHIFTS = {"left": 0.0, "centre": 0.5, "right": 1.0}
# More than fits in any cell, so that a huge description costs no time.
_LONGEST_TEXT = 2000
_LONGEST_LINE = 200
_JOINERS = "\N{ZERO WIDTH NON-JOINER}\N{ZERO WIDTH JOINER}"
_OPENERS = direction.OPEN_LEFT_TO_RIGHT + direction.OPEN_RIGHT_TO_LEFT
_UNSEEN = _JOINERS + _OPENERS + direction.CLOSE
_LEFT_OPEN = re.compile(f"([{_OPENERS}])[^{_OPENERS}{direction.CLOSE}]*$")
# How far under the top of a cell fpdf2 puts the baseline, as a share of the font's size.
_CELL_BASELINE = 0.8


class _Run(NamedTuple):
    """Letters of one font and one direction, in reading order."""

    font: str
    text: str
    is_right_to_left: bool = False


class Lettering:
    def __init__(self, pdf: FPDF) -> None:
        self._pdf = pdf
        self._fonts = Fonts(pdf)
        pdf.c_margin = 0

    def write(
        self, x: float, y: float, text: str, size: float, bold: bool = False, align: Align = "left"
    ) -> None:
        """`y` is the baseline in millimetres, and `size` is in points."""
        runs = self._runs(_one_line(text), bold)
        widths = [size * self._run_width(run, bold) for run in runs]
        x -= sum(widths) * _SHIFTS[align]
        for run, width in zip(runs, widths, strict=True):
            self._fonts.choose(run.font, bold, size)
            if run.font in SHAPED:
                self._shape(run)
                self._pdf.set_xy(x, y - _CELL_BASELINE * self._pdf.font_size)
                self._pdf.cell(text=run.text)
                self._pdf.set_text_shaping(False)
            else:
                self._pdf.text(x, y, run.text)
            x += width

    def width(self, text: str, size: float, bold: bool = False) -> float:
        return size * sum(self._run_width(run, bold) for run in self._runs(_one_line(text), bold))

    def wrap(
        self, text: str, width: float, size: float, most: int, bold: bool = False
    ) -> list[str]:
        """At most `most` lines. The last ends in dots where the text is cut."""
        lines = list(self.wrap_whole(text[:_LONGEST_TEXT], width, size, bold))
        if len(lines) > most:
            lines[most - 1 :] = [lines[most - 1][:-2] + "..."]
        return lines

    def wrap_whole(self, text: str, width: float, size: float, bold: bool = False) -> Iterator[str]:
        text = _one_line(text)
        if direction.starts_right_to_left(text):
            text = direction.isolated(text)
        # Each line is set alone, so it opens again an isolate that the last one left open.
        opener = ""
        for piece in self._lines(text, width / size, bold):
            yield (line := opener + piece)
            opener = found[1] if (found := _LEFT_OPEN.search(line)) else ""

    def _lines(self, text: str, room: float, bold: bool) -> Iterator[str]:
        while text:
            # Joined letters are narrower than the same letters apart.
            if len(text) < _LONGEST_LINE and self.width(text, 1, bold) <= room:
                yield text
                return
            used = 0.0
            end = len(text)
            for index, letter in enumerate(text):
                used += self._fonts.glyph(letter, bold).width
                if used > room and index:
                    space = text.rfind(" ", 0, index + 1)
                    end = space if space > index // 2 else index
                    break
            yield text[:end]
            text = text[end:].lstrip()

    def _runs(self, text: str, bold: bool) -> list[_Run]:
        """From left to right on the page."""
        if text.isascii():
            return [_Run(BUILT_IN, text)]
        glyphs = []
        font = BUILT_IN
        for letter, is_backward in _from_the_left(text):
            own, shown, _ = self._fonts.glyph(letter, bold)
            if letter in _JOINERS and font in SHAPED:
                own, shown = font, letter
            elif is_backward and shown and own not in SHAPED and self._fonts.has(HEBREW, shown):
                # Only shaping turns a bracket round.
                own = font if font in SHAPED and self._fonts.has(font, shown) else HEBREW
            if shown:
                glyphs.append((font := own, is_backward, shown))
        return [
            _Run(font, "".join(glyph[2] for glyph in group)[:: -1 if is_rtl else 1], is_rtl)
            for (font, is_rtl), group in groupby(glyphs, lambda g: (g[0], g[1] and g[0] in SHAPED))
        ]

    def _run_width(self, run: _Run, bold: bool) -> float:
        if run.font not in SHAPED:
            return sum(self._fonts.glyph(letter, bold).width for letter in run.text)
        self._fonts.choose(run.font, bold, 1)
        self._shape(run)
        width = self._pdf.get_string_width(run.text)
        self._pdf.set_text_shaping(False)
        return width

    def _shape(self, run: _Run) -> None:
        self._pdf.set_text_shaping(direction="rtl" if run.is_right_to_left else "ltr")


def _from_the_left(text: str) -> list[tuple[str, bool]]:
    """The letters as they stand on the page, and whether each is read from right to left."""
    if not any(map(direction.is_right_to_left, text)):
        return [(letter, False) for letter in text]
    # The algorithm gives a joiner no direction. As a mark, it has that of the letter before it.
    marked = re.sub(f"[{_JOINERS}]", "\N{COMBINING GRAVE ACCENT}", text)
    letters = BidiParagraph(marked).get_reordered_characters()
    return [(text[each.character_index], each.embedding_level % 2 == 1) for each in letters]


def _one_line(text: str) -> str:
    text = " ".join(text.split())
    if text.isascii() and text.isprintable():
        return text
    composed = unicodedata.normalize("NFC", text)
    return "".join(letter for letter in composed if letter.isprintable() or letter in _UNSEEN)
