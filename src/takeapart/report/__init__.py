"""A result as people see it: on a terminal, as a page, in a notebook."""
