"""Calculations that all users share, and that none of them can hold the server up with.

Mark a function with `@job()`, and call it as usual. Its answer or its refusal is cached. With
light arguments it runs at once, in the caller's thread. Otherwise it goes to a worker process,
which is killed at the time or memory limit, or when nobody waits for it any more.
"""
