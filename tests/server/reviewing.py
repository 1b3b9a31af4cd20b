"""What a reviewer does on the page."""

from playwright.sync_api import expect

DROP = """([name, text, times]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text.repeat(times)], name));
    for (const type of ["dragover", "drop"]) {
        document.dispatchEvent(new DragEvent(type, { dataTransfer }));
    }
}"""
TEA, BREAD, UNKNOWN = "I will drink tea.", "I will buy bread for my friend.", "Zebras yodel"


def drop(page, name, text, times=1):
    page.evaluate(DROP, [name, text, times])


def box(page, source):
    return page.get_by_role("textbox", name=f"Translation of {source}")


def row(page, source):
    return page.locator("tbody tr").filter(has=box(page, source))


def confirm(page, source, text):
    box(page, source).fill(text)
    page.keyboard.press("Enter")


def saved(page, source):
    """Waits until the file and the model have the entry."""
    expect(row(page, source).locator(".badge")).to_have_text("confirmed")


def downloaded(page):
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    return download.value.path().read_text()
