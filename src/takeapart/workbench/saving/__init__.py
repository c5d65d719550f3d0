"""Keeping the work in the user's data folder.

`work_file` is the format, `folder` reads and writes one piece of work, `shelf` holds them all and their locks, and
`keeper` is what a session talks to.
"""
