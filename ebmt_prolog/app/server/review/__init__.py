"""Reviews that are open in the workbench, of a project's languages and of dropped files."""
