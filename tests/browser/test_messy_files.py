"""Files as people save them, from the upload to the plan."""

import re

from playwright.sync_api import expect

from tests.saving import as_xlsx

HEADINGS = ["เลขที่คำสั่งซื้อ", "ชื่อลูกค้า", "เบอร์โทร", "ละติจูด", "ลองจิจูด", "ส่งก่อน"]
ROWS = [
    ["รายการส่งของ วันจันทร์"],
    [],
    HEADINGS,
    ["001", "ร้านกาแฟ", "0812345678", "13,7460", "100,5340", "12.00"],
    ["002", "บ้านสมชาย", "", "13°44'N", "100°34'E"],
    [],
    ["002", "ร้านป้าแดง", "", 100.538, 13.765],
    ["004", "คลินิก", "", "ไม่ทราบ", 100.55],
    ["005", "โรงเรียน", "", 0, 0],
    ["รวม", 5],
]


def test_a_messy_thai_workbook_is_settled_mended_and_planned(visit, tmp_path):
    page, path = visit.page, tmp_path / "ออเดอร์.xlsx"
    path.write_bytes(as_xlsx({"วิธีใช้": [["กรอกข้อมูล"]], "ศุกร์": ROWS[:4], "จันทร์": ROWS}))
    visit.map("day")
    visit.upload("orders", path)
    expect(page.locator(".zp-error")).to_contain_text("could each be the one. Choose a sheet.")
    visit.click("How it is read")
    visit.choose("Sheet", "จันทร์")
    expect(page.get_by_role("dialog").get_by_test_id("stDataFrame")).to_contain_text("บ้านสมชาย")
    visit.click("Read it this way")
    expect(visit.headline).to_have_text("3 orders for 15 drivers")
    expect(page.locator("details.zp-note")).to_contain_text("Left out as totals: row 10")
    visit.click("1 more")
    for remark in 'this order is called "002 (2)"', "row 7: Latitude and longitude":
        expect(visit.notice(remark)).to_be_visible()
    page.keyboard.press("Escape")

    visit.notice("cannot be planned: 005").click()
    expect((frame := visit.map("mending")).locator(".zp-entry")).to_contain_text("005")
    visit.click_map(frame, 13.75, 100.55)
    frame.get_by_role("button", name="Place it here").click()
    expect(visit.headline).to_have_text("4 orders for 15 drivers")
    visit.click("Close")
    visit.edit_cell(page.get_by_test_id("stDataFrame"), column=3, text="13,76")
    expect(visit.headline).to_have_text("5 orders for 15 drivers")

    visit.upload("orders", path)
    expect(visit.headline).to_have_text("3 orders for 15 drivers")
    visit.plan("Plan this day")
    for order in "004", "005":
        expect(visit.notice(f"1 order on no route: {order}.")).to_be_visible()
    frame = visit.map("routes")
    visit.find(frame, "กาแฟ")
    expect(frame.locator(".zp-about")).to_contain_text("Order 001")


def test_pasted_rows_with_a_zone_column_need_no_polygons(visit):
    visit.map("day")
    visit.click("Paste rows")
    rows = "id\tzone\tposition\na\tNorth\t13.78, 100.55\nb\tNorth\t13.79, 100.56\nc\tSouth\t13.72, 100.55"
    visit.page.get_by_role("dialog").get_by_role("textbox").fill(rows)
    visit.page.keyboard.press("Tab")
    visit.settle()
    visit.click("Use these orders")
    expect(visit.headline).to_have_text("3 orders for 2 drivers")
    assert visit.map("day").locator(".zp-row").all_text_contents() == ["North2", "South1"]


def test_the_drivers_table_takes_one_cell_after_another(visit):
    visit.map("day")
    visit.go("Drivers")
    table, keyboard = visit.page.get_by_test_id("stDataFrame"), visit.page.keyboard
    visit.edit_cell(table, column=3, text="300")
    keyboard.press("Enter", delay=150)
    visit.page.locator(".gdg-input").fill("310")
    keyboard.press("Enter", delay=150)
    visit.settle()
    visit.page.reload()
    expect(table).to_contain_text(re.compile("D01.*300.*D02.*310"))


def test_a_new_layout_is_shown_once_and_a_column_is_assigned_with_a_click(visit, tmp_path):
    page, path = visit.page, tmp_path / "shop.csv"
    path.write_text("id,lat,lon,Wann,Fragile,Kisten\nA,13.75,100.55,09:00-11:00,yes,7\n")
    panel = page.locator(".st-key-layout-panel-orders")
    visit.map("day")
    visit.upload("orders", path)
    expect(page.get_by_role("button", name="Plan this day")).to_be_enabled()
    visit.click("Use as the window")
    visit.click("Kisten")
    page.get_by_role("menuitem", name="Load", exact=True).click()
    expect(panel.get_by_role("cell")).to_have_text(["A", "13.75, 100.55", "7", "09:00-11:00"])
    visit.click("Looks right")
    expect(panel).to_have_count(0)

    visit.upload("orders", path)
    expect(page.locator("details.zp-note")).to_contain_text('"Wann" as "Window in one cell"')
    expect(page.locator(".zp-warning", has_text="is not used")).to_contain_text("Fragile")
    expect(panel).to_have_count(0)
    visit.click("Leave it out")
    expect(page.locator(".zp-warning", has_text="is not used")).to_have_count(0)
