"""An app's own files, in which a key ties each translation to its source."""
