"""How the loaders count their work."""

# Work is counted in nanoseconds of a 2024 server core, roughly. Effort is in milliseconds.
WORK_PER_EFFORT = 1_000_000
# The clock is read after this much work.
WORK_PER_SLICE = 2 * WORK_PER_EFFORT
ANY_WORK = 2**62


def work_for(effort: float) -> int:
    return int(min(effort * WORK_PER_EFFORT, ANY_WORK))
