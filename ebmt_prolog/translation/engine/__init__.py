"""The bridge to SWI-Prolog, and the compiled form in which it gets the rules."""
