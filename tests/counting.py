"""Counts how often bookings are checked and rated, in this process and in those that it forks."""

from collections import Counter

from stowline.model import checks
from stowline.rates import RateBook


class Counts:
    def __init__(self, monkeypatch, folder):
        self._log = folder / "counts.log"
        self._log.touch()
        check_line, rate = checks._line, RateBook.rate

        def counted_check(line, path):
            self._note(f"check {line.id}")
            return check_line(line, path)

        def counted_rate(book, booking):
            self._note(f"rate {booking.cargo[0].id}")
            return rate(book, booking)

        monkeypatch.setattr(checks, "_line", counted_check)
        monkeypatch.setattr(RateBook, "rate", counted_rate)

    def _note(self, event):
        with self._log.open("a", encoding="utf-8") as log:
            print(event, file=log)

    def of(self, line_id="A"):
        """The checks of a cargo line, and the ratings of bookings that start with it."""
        events = Counter(self._log.read_text(encoding="utf-8").splitlines())
        return events[f"check {line_id}"], events[f"rate {line_id}"]
