"""Cicekli's method: templates from the similarities and differences between two examples."""

from ebmt_prolog.methods.similarity.learning import learn_templates

__all__ = ["learn_templates"]
