"""Draws the way of Vogt's linear contract from the society's opening to its steady state.

Usage: python transition.py [FILE], which needs matplotlib and writes transition.png by default.
"""

import sys

import matplotlib.pyplot as plt
import polars as pl

import bauspar

SCENARIO = "vogt-linear"
SHADES = {"development": "#e8f0f8", "critical": "#fbeedd", "steady": "#e9f4ea"}


def main(file: str = "transition.png") -> None:
    result = bauspar.run(SCENARIO)
    theory = bauspar.steady(SCENARIO)
    path = result.quarters.select(
        years=pl.col("quarter") / 4, wait=pl.col("waiting_time") / 4, gap=pl.col("gap")
    )
    exact, vogt = (theory[method]["waiting_time"] / 4 for method in ("exact", "vogt"))

    figure, (wait, gap) = plt.subplots(2, sharex=True, figsize=(8, 6), layout="constrained")
    figure.suptitle(result.summary["title"])
    wait.plot(path["years"], path["wait"], label="simulated")
    wait.axhline(exact, color="black", ls="--", lw=1, label=f"steady state: {exact:.2f}")
    wait.axhline(vogt, color="black", ls=":", lw=1, label=f"in continuous time: {vogt:.2f}")
    wait.set(ylabel="waiting time in years", ylim=(0, 10))
    gap.semilogy(path["years"], path["gap"], label="simulated")
    tolerance = result.summary["convergence"]["tolerance"]
    gap.axhline(tolerance, color="black", ls="--", lw=1, label=f"tolerance: {tolerance:.0%}")
    gap.set(xlabel="years since the opening", ylabel="gap to the steady state")
    gap.set_xlim(0, path["years"][-1])

    for stage in result.summary["stages"]:
        name, start, end = stage["stage"], (stage["from"] - 1) / 4, stage["until"] / 4
        wait.text((start + end) / 2, 9.4, name, ha="center", va="center")
        for axes in (wait, gap):
            axes.axvspan(start, end, color=SHADES[name], lw=0)
        print(f"{name}: quarters {stage['from']} to {stage['until']}")
    wait.legend(loc="lower right")
    gap.legend(loc="upper right")
    figure.savefig(file, dpi=150)
    print(f"final wait: {path['wait'][-1]:.2f} years, in continuous time {vogt:.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
