import pytest

from ebmt_prolog.text.casing import Casing
from ebmt_prolog.text.structure.conventions import Conventions
from ebmt_prolog.text.structure.restoring import Draft, restore_markup
from ebmt_prolog.text.structure.skeleton import Skeleton
from ebmt_prolog.text.tokens import tokenise


@pytest.mark.parametrize("marks", ["**{}**", "`{} <https://a.org/>`_", "[{}](https://a.org/)"])
def test_a_mark_that_went_through_the_search_as_a_tag_touches_its_words(marks):
    (run,) = Skeleton(f"see {marks.format('the set')} now", Conventions()).runs
    masked, target = run.tagged(), tokenise("voir <g1> le jeu </g1> ici")
    draft = Draft(target, range(len(target.tokens)))
    written = restore_markup(masked, tokenise(masked.text), draft, Casing())
    assert written.text == f"voir {marks.format('le jeu')} ici"
