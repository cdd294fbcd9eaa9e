"""Measures the figures of docs/orientations.md. Each study takes arguments for its scale."""

import argparse
import itertools
import math
from typing import Any

import numpy as np
import pandas as pd

import unblink

LEVEL = 0.05
DELTAS = (0, 0.5, 1, 1.5, 2)
# Table A.1 of Møller and others (2019): percent rejected, by the liberal and the conservative test.
PUBLISHED = {
    "k": ("4/2", "7/5", "42/32", "75/72", "98/90"),
    "d": ("2/0", "45/26", "92/77", "97/82", "100/86"),
    "margins": ("10/10", "11/11", "29/29", "28/28", "42/40"),
}
LENGTH = 10_000  # In nm, for the paper's unit interval.
SMALL_FIELD = (0, 0, 3000, 3000)


def percent(flags: Any) -> str:
    return f"{100 * np.mean(flags):.0f}"


def separability_test(delta: float, seed: int, scale: argparse.Namespace) -> unblink.Result:
    line = {"dimensions": 1, "window": (0, 0, LENGTH, 1), "seed": seed}
    pattern = unblink.simulate_orientations(
        orientation_model="log-gaussian",
        molecules=round(scale.intensity * 4 * math.pi),
        on_sphere=True,
        orientation_type="directions",
        space_deviation=0.5,
        space_range=0.05 * LENGTH,
        angle_deviation=0.5,
        angle_range=math.degrees(0.132),
        joint_deviation=delta,
        **line,
    )
    return unblink.test_alignment(
        pattern,
        orientation_model="separable",
        max_r=scale.max_r * LENGTH,
        max_angle=math.degrees(scale.max_angle),
        simulations=scale.simulations,
        envelope=scale.envelope,
        threads=scale.threads,
        **line,
    )


def table(scale: argparse.Namespace) -> None:
    """The paper's power study. With the rank envelope, each rate is liberal/conservative."""
    names = {test: f"orientation_fit_p_value_{test}" for test in PUBLISHED}
    names["permutation"] = "independence_p_value"
    for column, delta in enumerate(DELTAS):
        found = [separability_test(delta, seed, scale).estimates for seed in range(scale.patterns)]
        for test, name in names.items():
            rate = percent([one[name].value <= LEVEL for one in found])
            if scale.envelope == "rank":
                ends = [(one[name].low, one[name].value) for one in found]
                liberal = [(value if low is None else low) <= LEVEL for low, value in ends]
                rate = f"{percent(liberal)}/{rate}"
            paper = PUBLISHED[test][column] if test in PUBLISHED else "-"
            print(f"delta {delta}, {test}: {rate}% rejected; the paper has {paper}", flush=True)


def blinking_table(label: str, layout: str, seed: int, draws: int) -> pd.DataFrame:
    """Columns `null0`... have independent axes, and `domains` those of the layout."""
    molecules = unblink.simulate_orientations(
        orientation_model=layout, molecules=400, window=SMALL_FIELD, angle_spread=30, seed=seed
    ).tables["table"]
    movie = unblink.simulate(molecules, label=label, noise_fraction=0.05, seed=seed)
    rows = movie.tables["table"].to_pandas()
    owner = np.asarray(movie.tables["truth"]["molecule"], int) - 1
    rng = np.random.default_rng([seed, *f"{label} {layout}".encode()])
    angles = {"domains": np.degrees(np.arctan2(molecules["uy"], molecules["ux"]))}
    angles |= {f"null{i}": rng.uniform(0, 180, len(angles["domains"])) for i in range(draws)}
    for name, angle in angles.items():
        measured = angle[owner] + rng.normal(0, 10, len(owner))
        rows[name] = np.where(owner < 0, rng.uniform(0, 180, len(owner)), measured) % 180
    return rows


def blinking(scale: argparse.Namespace) -> None:
    """False alarms and power. Each movie is linked once, and serves many draws of orientations."""
    settings = {"simulations": scale.simulations, "threads": scale.threads}

    def rejects(source: Any, column: str, **options: Any) -> bool:
        result = unblink.test_alignment(source, azimuth_column=column, **settings, **options)
        return result.estimates["alignment_p_value"].value <= LEVEL

    for label, layout in itertools.product(scale.labels.split(","), ("poisson", "shot-noise")):
        alarms, unlinked, power = [], [], []
        for seed in range(scale.patterns):
            rows = blinking_table(label, layout, seed, scale.draws)
            linked = unblink.correct(rows, threads=scale.threads)
            alarms += [rejects(linked, f"null{i}", seed=i + 1) for i in range(scale.draws)]
            unlinked.append(rejects(rows.drop(columns="frame"), "null0", rows="molecules"))
            power.append(rejects(linked, "domains"))
        print(
            f"{label}, {layout}: {sum(alarms)} false alarms in {len(alarms)}; taking rows for "
            f"molecules, {sum(unlinked)} in {len(unlinked)}"
            + (f"; domains found in {sum(power)} of {len(power)}" if layout != "poisson" else ""),
            flush=True,
        )


def true_alignment(size: float, spread: float, count: float, density: float) -> tuple[float, float]:
    """The strength within 100 nm, and the range, of shot noise domains with axes in the plane."""
    angles = np.linspace(-math.pi, math.pi, 2000, endpoint=False)
    weights = np.exp(np.cos(angles) / math.radians(spread) ** 2)
    within = np.average(np.cos(2 * angles), weights=weights) ** 2
    siblings = count * -math.expm1(-(100**2) / (4 * size**2))
    strength = within * siblings / (siblings + density * math.pi * 100**2)
    peak = count / (4 * math.pi * size**2 * density)
    return strength, 2 * size * math.sqrt(math.log(peak * (2 * within / strength - 1)))


def intervals(scale: argparse.Namespace) -> None:
    """How often the 95% intervals hold the truth, for the default simulation."""
    strength, reach = true_alignment(50, 20, 20, 2000 / 4000**2)
    domains = {"domain_size": 50, "angle_spread": 20, "molecules_per_domain": 20}
    cases: list[tuple[dict[str, Any], str, dict[str, float]]] = [
        ({}, "shot-noise", {"alignment_strength": strength, "alignment_range": reach} | domains),
        (
            {"orientation_model": "poisson", "concentration": 1, "mean_azimuth": 60},
            "independent",
            {"alignment_strength": 0, "mean_azimuth": 60, "order_parameter": 0.2425},
        ),
    ]
    for made, model, truths in cases:
        found = [
            unblink.test_alignment(
                unblink.simulate_orientations(seed=seed, **made),
                orientation_model=model,
                window=(0, 0, 4000, 4000),
                simulations=scale.simulations,
                seed=seed,
                threads=scale.threads,
            ).estimates
            for seed in range(scale.patterns)
        ]
        for name, truth in truths.items():
            own = [one[name] for one in found if one[name].usable]
            print(
                f"{name}: truth {truth:.3g}, median {np.median([e.value for e in own]):.3g}, held "
                f"by {sum(e.low <= truth <= e.high for e in own)} of {len(own)}",
                flush=True,
            )


def main() -> None:
    studies = {"table": table, "blinking": blinking, "intervals": intervals}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("--patterns", type=int, default=20, help="for each case")
    parser.add_argument("--simulations", type=int, default=39, help="for each test")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--intensity", type=float, default=1000, help="table: the paper has 1000")
    parser.add_argument("--max-r", type=float, default=0.1, help="table: of the unit interval")
    parser.add_argument("--max-angle", type=float, default=0.5, help="table: in radians")
    parser.add_argument("--envelope", choices=("erl", "rank"), default="erl", help="table")
    parser.add_argument("--labels", default="palm,dstorm,paint", help="blinking")
    parser.add_argument("--draws", type=int, default=25, help="blinking: for each movie")
    scale = parser.parse_args()
    studies[scale.study](scale)


if __name__ == "__main__":
    main()
