"""What a user does with the toolbar's menus."""

from tests.browser.steps import settled


def from_menu(page, menu, item):
    page.locator(".toolbar summary", has_text=menu).click()
    page.locator(".toolbar .menu[open]").get_by_role("button", name=item).first.click()


def keep(page, name):
    page.locator(".toolbar summary", has_text="Scenarios").click()
    page.get_by_label("Name and keep in this browser").fill(name)
    page.keyboard.press("Enter")
    page.locator(".toolbar .message .notice").wait_for()


def exported(page, item, folder):
    with page.expect_download() as download:
        from_menu(page, "Export", item)
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def open_file(page, path):
    with page.expect_file_chooser() as chooser:
        from_menu(page, "Scenarios", "Open a file")
    chooser.value.set_files(path)


def compared(page):
    """Waits for the Compare page's answer, and gives its names and headline figures."""
    page.locator('.comparison[aria-busy="false"]').wait_for()
    settled(page)
    names, values = (page.locator(f".key-figure {part}").all_inner_texts() for part in ("dt", ".value"))
    return dict(zip(names, values, strict=True))
