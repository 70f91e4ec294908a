"""A task as a generator: it yields loading jobs, is sent their patterns, and returns its own.

That lets the service put the jobs of all its tasks into one call to loading.
"""

from collections.abc import Generator
from typing import TypeVar

from stowline.protocols import LoadJob, Pattern

Result = TypeVar("Result")
Resumable = Generator[list[LoadJob], list[Pattern], Result]
