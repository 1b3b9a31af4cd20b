"""The ledger: a project's committed record of which texts are our drafts and which are people's."""
