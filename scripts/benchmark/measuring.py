"""Clocks, a memory gauge, and the form of a result."""

import timeit
import tracemalloc
from collections.abc import Callable, Mapping

Table = list[dict[str, str]]  # rows, each from column heading to entry


def race(
    runners: Mapping[str, Callable[[], object]], rounds: int, calls: int = 1
) -> dict[str, float]:
    """The best time of each, in seconds a call. They take turns, so a busy spell slows all."""
    times = [
        {name: timeit.timeit(runner, number=calls) / calls for name, runner in runners.items()}
        for _ in range(rounds)
    ]
    return {name: min(one[name] for one in times) for name in runners}


def peak_bytes(runner: Callable[[], object]) -> int:
    """The most memory that `runner` holds at once, its result included."""
    tracemalloc.start()
    try:
        runner()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def markdown(table: Table) -> str:
    lines = [list(table[0]), ["---"] * len(table[0]), *(list(row.values()) for row in table)]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines)
