"""What a user does on a page, and what they see."""

from axe_playwright_python.sync_playwright import Axe

CALLBACKS = "**/_dash-update-component*"
_SETTLED = """() => document.querySelector('main')
  && (!document.querySelector('.model') || document.querySelector('.panel[aria-busy="false"]'))
  && [...document.querySelectorAll('.plot')]
    .every((plot) => !plot.checkVisibility() || plot.querySelector('.main-svg'))"""


def settled(page):
    """Waits until the page shows the answer to its last edit."""
    page.wait_for_function(_SETTLED)
    page.evaluate("() => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 30)))")
    return page


def control(page, name):
    return page.locator(f'[data-input="{name}"]:not(.bar-editor *)')


def box(page, name):
    return control(page, name).get_by_role("textbox")


def enter(page, name, text):
    show_levers(page)
    box(page, name).fill(text)
    box(page, name).press("Enter")
    settled(page)


def drag(page, slider, share):
    """Drags a slider's thumb, with the mouse, to a share of its length."""
    slider.scroll_into_view_if_needed()
    place = slider.bounding_box()
    middle = place["y"] + place["height"] / 2
    page.mouse.move(place["x"] + place["width"] / 2, middle)
    page.mouse.down()
    page.mouse.move(place["x"] + place["width"] * share, middle, steps=6)
    page.mouse.up()
    return settled(page)


def open_group(page, title):
    show_levers(page)
    page.locator(".group > summary", has_text=title).click()


def edit(page, table):
    control(page, table).get_by_role("button", name="Edit").click()
    return page.get_by_role("dialog")


def views_of(page):
    """Their names, tab by tab."""
    return page.evaluate("window.epiroute.scenario.get().reply.tabs.map((tab) => tab.views.map(({ name }) => name))")


def inputs_of(page):
    """Those that differ from the defaults, as the server has understood them."""
    return settled(page).evaluate("window.epiroute.scenario.get().reply.file.inputs")


def open_tab(page, name):
    """Opens a view by its name: its tab, and then the view itself where it is not the tab's first."""
    first = next(views[0] for views in views_of(page) if name in views)
    page.locator(f'[data-tab="{first}"]').click()
    if name != first:
        page.locator(f'[data-view="{name}"]').click()
    return settled(page)


def show_levers(page):
    """On a phone they are in a sheet."""
    if (handle := page.get_by_role("button", name="Show the levers")).is_visible():
        handle.click()


def bar(page, label):
    return page.locator(".track").get_by_role("button", name=f"{label}:")


def add_measure(page, label):
    page.get_by_text("+ Add a measure").click()
    page.locator(".timeline .menu").get_by_role("button", name=f"{label}:").click()
    return settled(page)


def type_in_bar(page, label, text):
    """Into the form of the selected bar."""
    page.locator(".bar-editor").get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")
    settled(page)


def copied_link(page):
    page.get_by_role("button", name="Copy link").click()
    page.get_by_role("button", name="Link copied").wait_for()
    return page.evaluate("navigator.clipboard.readText()")


def result(page):
    """The sentence, the key figures and the first chart's drawn lines."""
    page.locator(".plot").first.scroll_into_view_if_needed()
    drawn = settled(page).evaluate("JSON.stringify(document.querySelector('.plot').data.map((trace) => trace.y))")
    return page.locator(".sentence").inner_text(), page.locator(".key-figures").inner_text(), drawn


def assert_usable(page):
    """No serious or critical accessibility finding, and no sideways scrolling."""
    findings = Axe().run(page).response["violations"]
    serious = [
        (finding["id"], [node["html"][:160] for node in finding["nodes"][:3]])
        for finding in findings
        if finding["impact"] in ("serious", "critical")
    ]
    assert not serious
    assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth")
