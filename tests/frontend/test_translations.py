import json
import re

from tests.support.codes import ROOT, codes_in, page_codes, service_codes

CATALOGUES = sorted((ROOT / "frontend/src/i18n/ja").glob("*.json"))
ENTRIES = [entry for file in CATALOGUES for entry in json.loads(file.read_text()).items()]
JAPANESE = dict(ENTRIES)


def test_codes_are_found_however_the_call_is_written():
    source = """
Flag(message="Dark.", code="too_dark")
raise errors.ConflictError("taken", f"{name} is taken.")
super().__init__("storage_full", message)
raise NotFoundError("clip")
raise InputError(error.code, error.message)
"""
    assert {code for code, _ in codes_in(source)} == {"too_dark", "taken", "storage_full"}


def test_every_code_that_can_reach_a_page_has_japanese_and_no_other_does():
    codes = {code for code, *_ in service_codes()} | page_codes()

    assert sorted(codes - JAPANESE.keys()) == [], "translate these in frontend/src/i18n/ja/"
    assert sorted(JAPANESE.keys() - codes) == [], "nothing raises these any more"


def test_each_translation_is_japanese_and_stands_once():
    assert len(JAPANESE) == len(ENTRIES)
    assert [code for code, text in ENTRIES if not re.search("[ぁ-ん].*。$", text)] == []


def test_a_shopkeeper_is_never_told_to_fill_in_a_key_that_no_page_shows():
    plain = json.loads((ROOT / "frontend/src/i18n/en/plain.json").read_text())
    keys = "arm_m|hfov_deg|tilt_deg|natural_hz|length_cm|pivot_px|corners_px|distance_m|hz_per_gal"
    advice = {code: text for code, text, _ in service_codes() if code.startswith("give_")}

    assert advice
    assert [code for code in advice if re.search(keys, plain.get(code, advice[code]))] == []
    assert plain.keys() <= JAPANESE.keys()
