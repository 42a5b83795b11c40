"""What a user does on "Your data"."""

from tests.browser import steps


def idle(page):
    page.wait_for_function("() => !document.querySelector('[data-busy=true]')")
    return steps.settled(page)


def upload(picker, name, content):
    picker.set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})


def type_in(page, label, text):
    box = page.get_by_role("textbox", name=label, exact=True)
    box.fill(text)
    box.press("Enter")
    idle(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    idle(page)


def tick(page, name):
    page.get_by_role("checkbox", name=name, exact=True).check()
    idle(page)
