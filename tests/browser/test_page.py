import json

from playwright.sync_api import expect

from stowline.model.practice import DEFAULT_JOURNEY
from tests.browser.looking import cargo_area, download, press, upload
from tests.gateway.running import LIST, RATES, running_gateway
from tests.lists import plain_list

DROP = """(text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.csv"));
    const event = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
    document.getElementById("drop").dispatchEvent(event);
}"""


def test_from_an_upload_on_a_lane_to_stepping_through_the_load(new_page, url):
    page = new_page(url)
    expect(page.get_by_text("Drop a file here")).to_be_visible()
    upload(page.get_by_label("Packing list file"), "order.csv", LIST)
    expect(page.locator("#account")).to_contain_text("2 lines, 10 boxes")
    expect(page.locator("#cargo")).to_contain_text("<b>Sofa</b>")
    page.get_by_label("A lane from the rate sheets").check()
    rates = RATES + "Gamma,Ningbo,Hamburg,20GP,USD,1x0\nThank you\n"
    upload(page.get_by_label("Add a rate sheet"), "north.csv", rates)
    expect(page.locator("#rate-account")).to_contain_text("north.csv, row 4")
    page.get_by_label("One EUR in USD").fill("1.1")
    press(page, "Plan the load")
    expect(page.locator("#plan-faults")).to_contain_text("north.csv, row 4")
    page.get_by_label("One EUR in USD").fill("")
    page.get_by_label("Its rows to skip").fill("4")
    page.keyboard.press("Tab")
    expect(page.locator("#rate-account")).to_contain_text("skipped rows: 5")
    expect(page.locator("[name=lane]")).to_have_text("Ningbo to Hamburg")
    press(page, "Plan the load")
    expect(page.locator("#plan-faults")).to_contain_text("one EUR in USD in the marked field")
    expect(page.get_by_label("One EUR in USD")).to_have_class("wanted")

    page.get_by_label("One EUR in USD").fill("1.1")
    press(page, "Plan the load")
    expect(page.locator(".headline")).to_contain_text("USD 1,100 for 1 \xd7 Beta")
    page.get_by_label("Go by").select_option("step")
    press(page, "Next")
    expect(page.locator(".step")).to_contain_text("Step 1 of")
    first = cargo_area(page)
    press(page, "Next")
    expect(page.locator(".step")).to_contain_text("Step 2 of")
    assert 0 < first != cargo_area(page)
    assert download(page, "Loading sheet (PDF)").startswith(b"%PDF")


def test_a_pasted_list_is_corrected_and_its_edits_and_rules_reach_the_plan(new_page, url):
    page = new_page(url)
    page.get_by_label("Pasted list").fill(
        "Item\tCartons\tLength\tWidth\tHeight\tFoo\n"
        "A\t2\t40\t30\t20\tApples\nB\t1\t50\t30\t20\tBeans\n"
    )
    press(page, "Read the pasted list")
    expect(page.locator("#account")).to_contain_text("“Length unit”")
    expect(page.get_by_role("button", name="Plan the load")).to_be_hidden()
    page.get_by_role("combobox", name="Length unit").select_option("cm")
    expect(page.get_by_label("Length, cm: A")).to_have_value("40")
    page.get_by_label("F: Foo").select_option("description")
    expect(page.locator("#cargo")).to_contain_text("Apples")

    page.get_by_label("Boxes: A").fill("7")
    page.get_by_label("kg each: A").fill("100")
    page.get_by_label("Nothing may stand on it: A").check()
    page.get_by_label("Ship: B").uncheck()
    page.get_by_label("My own containers").check()
    for code, price in (("20GP", "900.5"), ("40GP", "1500"), ("40HC", "1600")):
        page.get_by_label(f"Price of a {code}").fill(price)
    press(page, "Plan the load")
    expect(page.locator(".headline")).to_have_text("USD 900.50 for 1 \xd7 20GP")

    page.get_by_label("Road limit").fill("400")
    expect(page.locator("#outdated")).to_be_visible()
    press(page, "Plan the load")
    expect(page.locator(".headline")).to_have_text("USD 1,801 for 2 \xd7 20GP")
    expect(page.locator("#outdated")).to_be_hidden()
    (line,) = json.loads(download(page, "JSON"))["cargo"]
    assert (line["quantity"], line["length_cm"], line["max_load_kg"]) == (7, 40, 0)


def test_behind_a_token_a_phone_drops_a_list_and_gets_its_plan(new_page):
    with running_gateway(token="s3cret") as client:
        page = new_page(str(client.base_url), viewport={"width": 360, "height": 740})
        page.get_by_label("Token").fill("wrong")
        press(page, "Continue")
        expect(page.get_by_text("That is not the token")).to_be_visible()
        page.get_by_label("Token").fill("s3cret")
        press(page, "Continue")
        press(page, "Try an example")
        expect(page.locator("#account")).to_contain_text("4 lines")
        page.evaluate(DROP, LIST)
        expect(page.locator("#account")).to_contain_text("dropped.csv as 2 lines")
        press(page, "Plan the load")
        expect(page.locator(".summary")).to_contain_text("not prices")
        expect(page.locator(".headline")).to_have_text("1 \xd7 20GP at a cost of 1")
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert "电视机".encode() in download(page, "CSV")


def test_consignees_practice_and_the_journey_reach_the_booking(new_page, url):
    page = new_page(url)
    listed = plain_list("A", "B", more_header=",Ship to", more=",<i>Meyer</i>")
    upload(page.get_by_label("Packing list file"), "order.csv", listed)
    expect(page.get_by_label("Consignee: A")).to_have_value("<i>Meyer</i>")
    page.get_by_label("Consignee: B").fill("Nowak")

    def rules_sent():
        with page.expect_request(lambda request: "/v1/bookings" in request.url) as sent:
            press(page, "Plan the load")
        expect(page.get_by_role("button", name="Plan the load")).to_be_enabled()
        return [sent.value.post_data_json["rules"][name] for name in ("practice", "journey")]

    assert rules_sent() == ["on", list(DEFAULT_JOURNEY)]
    cargo = json.loads(download(page, "JSON"))["cargo"]
    assert [line["consignee"] for line in cargo] == ["<i>Meyer</i>", "Nowak"]

    page.get_by_label("Follow good loading practice").uncheck()
    page.get_by_label("Road", exact=True).uncheck()
    page.get_by_label("Sea area").select_option("")
    press(page, "Plan the load")
    expect(page.locator("#plan-faults")).to_contain_text("Journey: it has no leg")
    page.get_by_label("Rail", exact=True).check()
    page.get_by_label("Sea area").select_option("sea_a")
    assert rules_sent() == ["off", ["rail", "sea_a"]]
    expect(page.locator("#plan-faults")).to_be_empty()
