"""The home page, the lessons and the validation page in real Chromium."""

from models.studies.exercises import find_exercises
from ui.menu import STUDY_TITLES


def test_the_home_page_leads_by_question_and_picture_to_each_study(visit):
    visitor = visit("")
    visitor.page.wait_for_function("[...document.images].every(image => image.complete)")
    cards = visitor.page.locator(".st-key-jobs, .st-key-satellites, .st-key-parts")
    pages = [link.get_attribute("href").split("/")[-1].partition("?")[0] for link in cards.locator("a").all()]
    assert (pages[0], sorted(pages)) == ("path", sorted(STUDY_TITLES))
    assert all(picture.evaluate("image => image.naturalWidth") for picture in cards.locator("img").all())
    visitor.click("Will my laser link survive fog?")
    assert "example=milan-rooftops" in visitor.page.url and visitor.verdict()


def test_a_lesson_asks_first_then_runs_live_and_leads_into_the_study(visit):
    visitor = visit("lessons?lesson=terrestrial-wavelength")
    assert visitor.charts() == 0
    visitor.click("It halves")
    assert "It stays the same" in visitor.verdict()
    assert visitor.charts() == 1
    in_fog = visitor.figures()["Weather loss"]
    visitor.type("Visibility (km)", 3)
    in_haze = visitor.figures()["Weather loss"]
    assert in_haze != in_fog
    visitor.click("Open this in Terrestrial FSO")
    assert (visitor.figures()["Weather loss"], visitor.value("Wavelength (nm)")) == (in_haze, "850")


def test_validation_shows_what_agrees_and_why_the_rest_does_not(visit):
    visitor = visit("validation")
    visitor.click("Terrestrial FSO")
    assert "outside values reproduce" in visitor.verdict()
    assert "Why it differs" in visitor.text()
    assert "Our own regression values" in visitor.text()
    visitor.click("Rain fade")
    assert "Alphasat" in visitor.text()


def test_a_lecture_runs_on_a_projector_and_an_exercise_is_checked(visit):
    visitor = visit("lessons?lesson=rain-range")
    visitor.click("Projector")
    visitor.click("Next")
    assert "lesson=rain-diversity" in visitor.page.url and "view=projector" in visitor.page.url
    assert not visitor.page.get_by_test_id("stSidebar").is_visible()

    problem = find_exercises()[0]["dish-gain"].draw("1041")
    visitor.open("exercises?exercise=dish-gain")
    visitor.type("Your name or number", 1041)
    assert problem.question in visitor.text()
    visitor.type("Your answer (dBi)", round(problem.answer + 1, 2))
    assert visitor.verdict().startswith("Not yet")
    visitor.type("Your answer (dBi)", round(problem.answer, 2))
    assert visitor.verdict().startswith("Right")
