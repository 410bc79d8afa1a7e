"""Text in a notice."""

from ui import notices


def test_a_number_stays_on_the_line_of_its_unit_and_markup_stays_text(monkeypatch):
    monkeypatch.setattr(notices.st, "html", (written := []).append)
    notices.notice("<b>'s 2 masts gain −2.1 dB at 12.3 Gbit/s")
    kept = '<span class="fl-quantity">{}</span>'.format
    assert f"&lt;b&gt;&#x27;s 2 masts gain {kept('−2.1 dB')} at {kept('12.3 Gbit/s')}<" in written[0]
