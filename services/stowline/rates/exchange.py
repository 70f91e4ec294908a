"""Converts a sheet's amounts into the booking's currency."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal

from stowline.model import Booking, Fault, InputError
from stowline.model.rates import PERCENT_OF_FREIGHT, RateRow

_CENT = Decimal("0.01")
_WIDE = Context(prec=100, rounding=ROUND_HALF_UP)


def rounded(amount: Decimal) -> Decimal:
    """To the cent, and without ".00"."""
    cents = amount.quantize(_CENT, context=_WIDE)
    whole = cents.to_integral_value()
    return whole if whole == cents else cents


class Exchange:
    """The conversions of one booking. It remembers which were used, and which were lacking."""

    def __init__(self, booking: Booking, rows: Iterable[RateRow]) -> None:
        self._rates = {given.currency.upper(): given.rate for given in booking.exchange_rates}
        self._asked: set[str] = set()
        self.currency = booking.currency or self._implied_currency(rows)

    def convert(self, amount: Decimal, currency: str) -> Decimal:
        """Call `check` afterwards: an amount with no exchange rate comes back unchanged."""
        if not amount or currency == self.currency.upper():
            return amount
        self._asked.add(currency)
        return amount * self._rates.get(currency, 1)

    def check(self) -> None:
        faults = [
            Fault(
                "exchange_rates",
                f"the rate sheet has charges in {currency}, and the booking is in {self.currency}",
                f"Give the worth of one {currency} in {self.currency} with --fx {currency}=RATE",
            )
            for currency in sorted(self._asked - self._rates.keys() - {""})
        ]
        if faults:
            raise InputError(*faults)

    def notes(self) -> tuple[str, ...]:
        return tuple(
            f"Charges in {currency} were converted at {self._rates[currency]:f} {self.currency}."
            if currency
            else f"The rate sheet names no currency. Its amounts were taken as {self.currency}."
            for currency in sorted(self._asked)
        )

    def _implied_currency(self, rows: Iterable[RateRow]) -> str:
        """The one currency of the sheets that the booking gives no exchange rate for."""
        named = {row.currency for row in rows if row.amount and row.basis != PERCENT_OF_FREIGHT}
        left = named - self._rates.keys()
        if len(left) == 1 and (left != {""} or len(named) == 1):
            return left.pop()
        if not named:
            return ""
        raise InputError(
            Fault(
                "currency",
                f"it is missing, and the rates are in {', '.join(sorted(filter(None, named)))}",
                "Choose one with --currency, and give a rate for each other, as in --fx CNY=0.14",
            )
        )
