"""Mending a score in the page."""

from playwright.sync_api import expect
from scribbling import scribble

import metricsplit

SCORE = scribble("4. 4. 4 | 4 4~ 4 4").replace(b"Part1", b"&lt;b>Flute")
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_a_dropped_score_is_respelled_shown_and_downloaded(page):
    page.evaluate(DROP, ["My Song.musicxml", SCORE.decode()])
    page.get_by_role("button", name="Respell…").click()
    cells = ["1", "<b>Flute, 1", "a beat is hidden", "4. 4. 44. 8~ 4 4"]
    expect(page.locator("#respell-changes td")).to_have_text(cells)

    page.get_by_label("Sound bars too").check()
    expect(page.locator("#respell-summary")).to_have_text("My Song.musicxml: 2 changes.")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the score").click()
    assert download.value.suggested_filename == "my-song-respelled.musicxml"
    assert download.value.path().read_bytes() == metricsplit.respell(SCORE, all=True).data

    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a score…").click()
    chooser.value.set_files({"name": "page.xml", "mimeType": "text/xml", "buffer": b"<html/>"})
    expect(page.locator("#respell-messages")).to_contain_text("not a MusicXML score")
    expect(page.get_by_role("button", name="Download the score")).to_be_disabled()
