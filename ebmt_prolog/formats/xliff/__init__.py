"""XLIFF 1.2 and 2.x, with the additions of Trados, memoQ and Phrase."""
