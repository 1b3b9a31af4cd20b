"""Which model and direction serve a pair of languages."""

import pytest

from ebmt_prolog.app.server.service import Service
from ebmt_prolog.app.server.settings import Settings
from ebmt_prolog.app.server.workers.state import Served
from ebmt_prolog.support.errors import LanguageError


def service_of(*targets):
    service = Service(Settings((), "127.0.0.1", 0, 1))
    service.pool.served = [Served(code, ("en", code), True) for code in targets]
    return service


@pytest.mark.parametrize(
    ("targets", "listed"),
    [
        (["de-DE"], {"de-DE": 0, "de": 0}),
        (["pt_BR"], {"pt_BR": 0, "pt": 0}),
        (["pt-BR", "pt-PT"], {"pt-BR": 0, "pt-PT": 1}),
        (["pt-BR", "pt"], {"pt-BR": 0, "pt": 1}),
        (["zh-CN", "zh-TW"], {"zh-CN": 0, "zh": 0, "zh-TW": 1, "zh-Hant": 1}),
        (["sr-Latn-RS"], {"sr-Latn-RS": 0, "sr-Latn": 0}),
        (["plainspeak", "tr"], {"plainspeak": 0, "tr": 1}),
    ],
)
def test_a_language_is_also_listed_without_its_region(targets, listed):
    pairs = service_of(*targets).pairs()
    assert {to: route.model for (source, to), route in pairs.items() if source == "en"} == listed


def test_a_code_that_fits_two_models_is_refused():
    with pytest.raises(LanguageError, match="en to pt-BR, en to pt-PT"):
        service_of("pt-BR", "pt-PT").route("en", "pt")


def test_of_two_models_for_one_pair_the_first_serves():
    assert service_of("tr", "tr").route("eng", "tur").model == 0
