"""Calculations that all users share, and that none of them can hold the server up with.

Mark a function with `@job()`, and call it as usual. Its answer or its refusal is cached. With
light arguments it runs at once, in the caller's thread. Otherwise it goes to a worker process,
which is killed at the time or memory limit, or when nobody waits for it any more.
"""

from varapp.jobs.sharing import job
from varapp.jobs.shelves import SHARED, Shelf, keeping_on
from varapp.jobs.waiting import Progress, reporting_to
from varapp.jobs.weighing import of_fit
from varapp.jobs.workers import Unfinished

__all__ = [
    "SHARED",
    "Progress",
    "Shelf",
    "Unfinished",
    "job",
    "keeping_on",
    "of_fit",
    "reporting_to",
]
