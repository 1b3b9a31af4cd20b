"""gettext's catalogs: PO, POT and MO."""
