"""Scores against a simulation's truth, for benchmarks and tests."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np


def share_recovered(truth, found):
    """Of the true molecules, those whose localizations make up one found molecule exactly."""

    def groups(labels):
        order = np.argsort(labels, kind="stable")
        parts = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
        return {part.tobytes() for part in parts if labels[part[0]] > 0}

    return len(groups(truth) & groups(found)) / len(groups(truth))


def replicates(count, run, *settings):
    """What `run(*settings, seed)` gives for the first seeds, two at a time."""
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(lambda seed: run(*settings, seed), range(count)))


def print_row(cells, header=False):
    print("| " + " | ".join(cells) + " |", flush=True)
    if header:
        print("|---" * len(cells) + "|")
