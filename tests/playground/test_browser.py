"""The page, used as a musician would."""

import re
import tomllib
from fractions import Fraction

import music21
from playwright.sync_api import expect

import metricsplit
from metricsplit.exporters.musicxml.schema import validated
from metricsplit.style import PARAMETERS


def write(page, text, notes):
    page.get_by_role("textbox", name="Rhythm file").fill(text)
    expect(page.locator("#notation .note")).to_have_count(notes)


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value


def drop(page, name, content):
    transfer = page.evaluate_handle(
        """([name, bytes]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([new Uint8Array(bytes)], name));
            return transfer;
        }""",
        [name, list(content)],
    )
    page.dispatch_event("#text", "drop", {"dataTransfer": transfer})


def test_typing_redraws_and_an_error_is_marked_over_the_last_good_picture(page):
    page.get_by_role("textbox", name="Rhythm file").clear()
    page.keyboard.type("time: 2/4\n1/4 3*1/12")
    expect(page.locator("#notation .note")).to_have_count(4)
    expect(page.locator("#events td:nth-child(1)")).to_have_text(["0", "1/4", "1/3", "5/12"])
    expect(page.locator("#extended .tuplet")).to_have_text("3:2")

    page.keyboard.type(" oops")
    expect(page.locator("#backdrop mark")).to_have_text("oops")
    expect(page.get_by_text("Showing the last good version")).to_be_visible()
    expect(page.locator("#notation .note")).to_have_count(4)

    page.get_by_role("button", name="Error at 2:12").click()
    page.keyboard.press("Shift+End")
    page.keyboard.type("1/2")
    expect(page.locator("#notation .note")).to_have_count(5)
    expect(page.locator("#messages li")).to_have_count(0)


def test_a_parameter_changes_the_notation_and_is_saved_as_a_style_file(page):
    write(page, "3/4 1/4", 2)
    page.get_by_role("tab", name="Style").click()
    expect(page.locator(".parameter label")).to_have_text(list(PARAMETERS))
    page.get_by_label("Preset").select_option("strict")
    expect(page.get_by_label("hemiolas", exact=True)).to_have_value("false")
    expect(page.get_by_label("syncopes_hide_beats")).not_to_be_checked()
    page.get_by_label("max_dots_positive").fill("0")
    page.keyboard.press("Enter")
    expect(page.locator("#notation .note")).to_have_count(3)

    path = downloaded(page, page.get_by_role("button", name="Save as TOML")).path()
    assert tomllib.loads(path.read_text())["hemiolas"] is False
    assert "." not in metricsplit.export(metricsplit.notate("3/4 1/4", style=path), "text")

    page.get_by_role("button", name="Reset").click()
    expect(page.locator("#notation .note")).to_have_count(2)
    drop(page, "style.toml", path.read_bytes())
    expect(page.locator("#notation .note")).to_have_count(3)


def test_a_click_pins_an_alternative_of_the_selected_bar_and_another_unpins_it(page):
    text = "time: 1/4\n1/4 1/8 1/24 1/12  # two bars\n"
    write(page, text, 4)
    page.locator("#notation .target").nth(1).click()
    expect(page.locator("#events td:nth-child(2)")).to_have_text(["1/8", "1/24", "1/12"])
    second = page.locator("#alternatives button").nth(1)
    notation = second.locator("code").inner_text()
    second.click()
    expect(page.locator("#text")).to_have_value(f"time: 1/4\n1/4\npin: {notation}\n1/8 1/24 1/12  # two bars\n")
    expect(second).to_have_attribute("aria-pressed", "true")
    expect(second).to_be_focused()

    page.keyboard.press("Enter")
    expect(page.locator("#text")).not_to_have_value(re.compile("pin"))
    page.locator("#text").press("Control+z")
    expect(page.locator("#text")).to_have_value(re.compile("pin"))


def test_a_download_is_valid_musicxml_of_the_rhythm_and_is_what_the_tab_shows(page, tmp_path):
    write(page, "title: Étude 5\ntime: 2/4\n1/4 5*1/20", 6)
    page.get_by_role("button", name="Download").click()
    download = downloaded(page, page.get_by_role("button", name="MusicXML musicxml"))
    assert download.suggested_filename == "étude-5.musicxml"
    download.save_as(path := tmp_path / "download.musicxml")
    assert "".join(validated([path.read_text(encoding="utf-8")]))
    notes = music21.converter.parse(path).flatten().notes
    assert [note.quarterLength for note in notes] == [1, *[Fraction(1, 5)] * 5]

    page.get_by_role("tab", name="Bar").press("ArrowLeft")
    expect(page.get_by_role("tabpanel")).to_have_text(path.read_text(encoding="utf-8"))
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_role("tabpanel")).to_contain_text("\\tuplet 5/4")


def test_nested_tuplets_are_drawn_flat_with_a_remark_until_lilypond_engraves_them(page):
    write(page, "time: 2/4\npin: 3:2{ 4 5:4{ 16 16 16 16 16 } 4 }\n1/6 5*1/30 1/6", 7)
    expect(page.locator("#simplified")).to_contain_text("nested tuplets")
    page.get_by_role("button", name="Engrave with LilyPond").click()
    expect(page.locator("#simplified")).to_be_hidden()
    assert sorted("".join(page.locator("#notation text").all_text_contents()).split()) == ["3", "5"]


def test_an_engraving_outlasts_redraws_of_the_same_text(page):
    def redraw():
        with page.expect_response("**/api/bar"):  # asked for once the score is shown
            page.dispatch_event("#text", "input")

    write(page, "time: 2/4\npin: 3:2{ 4 5:4{ 16 16 16 16 16 } 4 }\n1/6 5*1/30 1/6", 7)
    held = []
    page.route("**/api/export", lambda route: held.append(route))
    page.get_by_role("button", name="Engrave with LilyPond").click()
    redraw()
    held[0].continue_()
    expect(page.locator("#simplified")).to_be_hidden()
    redraw()
    expect(page.locator("#simplified")).to_be_hidden()


def test_markup_in_the_text_stays_text(page):
    markup = "</text><b>bold</b><img/src=x>&amp;"
    write(page, f"title: {markup}\npart: {markup}\n1/2 1/2\nlyrics: {markup}\npart: B\n1", 3)
    assert page.locator("#notation").text_content().count(markup) == 3
    expect(page.locator("#voice option").first).to_have_text(markup)
    page.locator("#text").fill(f"clef: {markup}")
    expect(page.locator("#messages")).to_contain_text(markup)
    expect(page.locator("main img, :is(#notation, #messages, #editor) b")).to_have_count(0)


def test_an_example_plays_and_fits_a_narrow_window_in_either_theme(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.get_by_role("button", name="Examples").press("Enter")
    page.get_by_role("button", name="study in fives").press("Enter")
    expect(page.locator("#notation")).to_contain_text("Study in fives")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    inks = set()
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        inks.add(page.locator("#notation .notehead").first.evaluate("node => getComputedStyle(node).fill"))
    assert len(inks) == 2

    page.keyboard.press("Control+Enter")
    expect(page.locator("#notation .playing").first).to_be_attached()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#notation .playing")).to_have_count(0)


def test_a_dropped_file_replaces_the_text_unless_it_cannot_be_read(page):
    drop(page, "tune.mid", metricsplit.export(metricsplit.notate("1/4:C4 3*1/12", "2/4"), "midi"))
    expect(page.locator("#text")).to_have_value(re.compile("time: 2/4\n.*1/4:C4 1/12:C4 1/12:C4 1/12:C4", re.DOTALL))
    drop(page, "broken.mid", b"MThd")
    expect(page.locator("#messages")).to_contain_text("Error in broken.mid")
    expect(page.locator("#notation .note")).to_have_count(4)


def test_taps_are_quantized_into_the_text(page):
    # The audio clock is ours, so that the taps fall where they are meant to on however busy a machine.
    page.evaluate(
        """() => {
            Object.defineProperty(BaseAudioContext.prototype, "currentTime", { get: () => 0 });
            AudioContext.prototype.getOutputTimestamp = () => ({
                contextTime: window.heard,
                performanceTime: event.timeStamp,
            });
        }"""
    )
    page.get_by_role("button", name="Tap").click()
    page.get_by_role("textbox", name="Time").fill("2/4")
    page.get_by_label("Beats a minute").fill("60")
    page.get_by_role("button", name="Start").click()
    expect(page.locator("#pad")).to_be_focused()
    downbeat = 2.15  # a bar of clicks, after a moment's silence
    for seconds in (-1, -0.02, 1.01, 1.34, 1.65, 2.02, 2.74, 3.01):
        page.evaluate("time => window.heard = time", downbeat + seconds)
        page.keyboard.press("Space")
    page.keyboard.press("Enter")
    expect(page.locator("#text")).to_have_value(re.compile(r"\n1/4 1/12 1/12 1/12 \|\n3/16 1/16 1/4 \|\n"))
    expect(page.locator("#messages")).to_contain_text("quantized")
