import pytest
from click.testing import CliRunner

from ebmt_prolog.cli import main


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["i will drink water", "i will drink tea"], "i will drink (water,tea)"),
        (["a b c b d", "e b f b g"], "(a,e) b (c,f) b (d,g)"),
        (["a b c d b d", "e b f"], "none"),
        (["the car", "the red car"], "the (ε,red) car"),
        (["yes, go", "go"], '(yes ",",ε) go'),
        (["iç+FUT+1SG", "iç+PAST+1SG", "--analyzer", "lexical"], "iç (+FUT,+PAST) +1SG"),
    ],
)
def test_match_prints_the_papers_notation(arguments, expected):
    result = CliRunner().invoke(main, ["match", *arguments])
    assert (result.exit_code, result.stdout) == (0, f"{expected}\n")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["a", " "], "second sentence is empty"),
        (["a", "b", "--analyzer", "no"], "unknown analyser"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    result = CliRunner().invoke(main, ["match", *arguments])
    assert result.exit_code == 1
    assert cause in result.stderr
