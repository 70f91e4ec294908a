import pytest

from stowline.model import InputError
from tests.sheets.pricing import costs, notes


def sheet(*destinations):
    rows = (f'CNSHA,"{name}",{1000 + 100 * index}' for index, name in enumerate(destinations))
    return "\n".join(["POL,POD,20GP", *rows])


HAMBURG = [
    "Hamburg", "DEHAM", "DE HAM", "HAM", "hamburg, germany", "Hamburg, DE", "Hamburg (DEHAM)",
    "DEHAM - Hamburg", "Germany - Hamburg", "Port of Hamburg", "汉堡",
]  # fmt: skip


@pytest.mark.parametrize(
    "written",
    [*HAMBURG, "Rotterdam/Hamburg", "NLRTM, DEHAM", "Antwerp, Hamburg & Rotterdam", "RTM/HAM",
     "Rotterdam\nHamburg", "Base ports (Hamburg, Rotterdam)"],
)  # fmt: skip
def test_a_port_answers_to_its_name_its_code_or_both(written):
    for asked in HAMBURG:
        assert costs(sheet("Genoa", written), "Shanghai", asked) == [1100], asked


@pytest.mark.parametrize(
    ("written", "asked"),
    [
        ("Altdorf (XYALT)", "XYALT"),
        ("Altdorf (XYALT)", "altdorf"),
        ("Altdorf, Germany", "Altdorf"),
        ("Altdorf", "Altdorf, Germany"),
        ("Altdorf / Neudorf", "Neudorf"),
    ],
)
def test_a_port_that_is_not_listed_answers_to_its_spellings(written, asked):
    assert costs(sheet("Genoa", written), "CNSHA", asked) == [1100]


@pytest.mark.parametrize(
    ("written", "asked"),
    [
        ("Manzanillo, Mexico", "Manzanillo, Panama"),
        ("Portland, OR", "Portland, ME"),
        ("Hamburg via Rotterdam", "Rotterdam"),
        ("Yantian", "Shekou"),
        ("Port Said", "Port Sudan"),
    ],
)
def test_a_port_is_not_taken_for_another(written, asked):
    with pytest.raises(InputError, match="no freight rate"):
        costs(sheet(written), "CNSHA", asked)


def test_namesakes_are_asked_about():
    both = sheet("Manzanillo, Mexico", "Manzanillo, Panama")
    with pytest.raises(InputError, match="may be 'Manzanillo, Mexico' or 'Manzanillo, Panama'"):
        costs(both, "CNSHA", "Manzanillo")
    assert costs(both, "CNSHA", "Manzanillo, Panama") == [1100]
    assert costs(both, "CNSHA", "MXZLO") == [1000]


def test_a_terminal_stands_for_its_port_only_where_the_port_has_no_rate():
    assert costs(sheet("Yantian", "Shenzhen"), "CNSHA", "CNSZX") == [1100]
    assert "was priced as 'Yantian'" in notes(sheet("Yantian"), "CNSHA", "Shenzhen")


def test_a_charge_may_be_for_a_country():
    charges = sheet("Hamburg", "Genoa") + "\nCustoms fee in Germany: USD 30"
    assert (costs(charges), costs(charges, "CNSHA", "ITGOA")) == ([1030], [1100])


def long_sheet(*rows):
    return "\n".join(["POL,POD,Equipment,Offer,Charge,Amount", *(f"VNSGN,{row}" for row in rows)])


@pytest.mark.parametrize(
    "spellings",
    [
        ("Hamburg (DEHAM)", "Hamburg", "DEHAM"),
        ("Altdorf (XYALT)", "Altdorf", "XYALT"),
        ("Pudong (CNSHA)", "Pudong", "CNSHA"),
    ],
)
def test_spellings_that_a_sheet_joins_share_their_offers_and_charges(spellings):
    both, name, code = spellings
    rates = long_sheet(
        f"{both},20GP,Slow,Ocean freight,1000",
        f"{name},20GP,Fast,Ocean freight,1200",
        f"{code},40HC,Tall,Ocean freight,2000",
        f"{name},20GP,,THC,50",
        f"{code},20GP,,BAF,7",
    )
    for asked in spellings:
        assert sorted(costs(rates, "VNSGN", asked)) == [1057, 1257, 2000], asked


def test_a_booking_that_gives_name_and_code_is_not_asked_which_it_means():
    rates = long_sheet("Pudong,20GP,,Ocean freight,1000", "CNSHA,40HC,,Ocean freight,2000")
    assert sorted(costs(rates, "VNSGN", "Pudong (CNSHA)")) == [1000, 2000]


def test_two_places_under_one_code_keep_their_own_prices():
    rates = sheet("Hamburg (DEHAM)", "Altdorf (DEHAM)")
    assert costs(rates, "CNSHA", "Altdorf (DEHAM)") == [1100]
