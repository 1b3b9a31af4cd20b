"""Simões and Almeida: examples cut along the diagonal of a matrix of translation probabilities."""

from ebmt_prolog.methods.blocks.concordance import Concordance
from ebmt_prolog.methods.blocks.extraction import extract_examples
from ebmt_prolog.methods.blocks.notation import default_patterns, parse_patterns
from ebmt_prolog.methods.blocks.patterns import Patterns

__all__ = ["Concordance", "Patterns", "default_patterns", "extract_examples", "parse_patterns"]
