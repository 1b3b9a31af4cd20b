"""The table of analysers, by the name that `--analyzer` and a saved model give them."""

from importlib import import_module

from ebmt_prolog.support.errors import AnalyserError
from ebmt_prolog.text.analysers.base import Analyser, Material

# Named, not imported, so that a model loads only the analysers that it uses.
_ANALYSERS = {
    "plain": ("base", "Analyser"),
    "lexical": ("base", "Lexical"),
    "particles": ("particles", "Particles"),
    "treebank": ("treebank", "Treebank"),
    "lttoolbox": ("lttoolbox", "Lttoolbox"),
    "udpipe": ("udpipe", "UDPipe"),
    "japanese": ("unspaced", "Japanese"),
    "characters": ("unspaced", "Characters"),
    "icu": ("unspaced", "Dictionary"),
    "spaced": ("unspaced", "Vocabulary"),
}
_WITH_ARGUMENT = ("lttoolbox", "udpipe")


def analyser_class(name: str) -> type[Analyser]:
    if name not in _ANALYSERS:
        raise AnalyserError(f"unknown analyser {name!r}; choose from {', '.join(_ANALYSERS)}")
    module, attribute = _ANALYSERS[name]
    found: type[Analyser] = getattr(import_module(f"{__name__}.{module}"), attribute)
    return found


def learn_analyser(spec: str | Analyser | None, material: Material) -> Analyser:
    """The analyser for `NAME[:ARGUMENT]`; without a spec, the one that the material calls for."""
    if isinstance(spec, Analyser):
        return spec
    if not spec:
        return _with_parser(material)
    name, _, argument = spec.partition(":")
    chosen = analyser_class(name)
    if argument and name not in _WITH_ARGUMENT:
        raise AnalyserError(f"the {name} analyser takes nothing after its name, but got {spec!r}")
    return chosen.learn(material._replace(argument=argument))


def word_analyser(material: Material) -> Analyser:
    """The analyser that the material calls for, short of a parser."""
    from ebmt_prolog.text.analysers.particles import is_korean
    from ebmt_prolog.text.analysers.unspaced import choose_segmenter

    spaced = "treebank" if material.treebank else "particles" if is_korean(material) else "plain"
    name = choose_segmenter(material) or spaced
    return analyser_class(name).learn(material._replace(argument=""))


def _with_parser(material: Material) -> Analyser:
    """The examples' trees can be matched only if new text gets trees too."""
    if any(sentence.heads for sentence in material.treebank):
        try:
            return analyser_class("udpipe").learn(material)
        except AnalyserError as error:
            material.progress.note(
                f"New {material.code} text will not be parsed, so it is matched with the examples"
                f" by its words and not by their trees: {error}"
            )
    return word_analyser(material)
