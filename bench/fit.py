#!/usr/bin/env python3
"""Fit the geocoder's weights to labelled queries, and judge them on sets that the fit has not seen.

    pip install numpy scipy
    bench/fit.py target/release/vicus --corpus CORPUS... --sets QUERIES.csv... --write

Each set is a CSV file with `text`, `lat`, `lon` and `tolerance_m`. The fit also takes queries generated
from the corpus, and the sets once more with a tenth of their answers removed from the index.
"""

from __future__ import annotations

import argparse
import json
import random
import re
import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from corpus import rows, to_place
from examples import GENERATED, Example, Result, ask, generated, real
from harness import ROOT, print_table, serving, timed
from queries import World

Array = NDArray[np.float64]
Answered = list[tuple[Example, list[Result]]]

FILE = ROOT / "geocoder/data/weights.txt"
ROW = re.compile(r"^(\w+) +(\S+) +(\S+) +(\S+) +(\S+)(.*)$", re.MULTILINE)
NAMES = [row[0] for row in ROW.findall(FILE.read_text())]
GUESSES: Array = np.array([row[3:5] for row in ROW.findall(FILE.read_text())], dtype=float).T
#: Some labels are wrong, and no weight should bend far to fit one of them.
NOISE = 0.002
#: A generated query is tidier than a real one, so it says less of how far to trust an answer.
GENERATED_COUNT = 0.25
#: An index lacks some answers, but seldom a tenth.
THIN_COUNT = 0.5
SHARPNESS = NAMES.index("sharpness")
ACCEPTED = 0.9
BANDS = [tenths / 10 for tenths in range(11)]


@dataclass(frozen=True)
class Table:
    """For each query, its results' features, with a mask for each thing that a result may be."""

    sources: NDArray[np.str_]
    is_thin: NDArray[np.bool_]
    features: Array
    is_there: NDArray[np.bool_]
    is_right: NDArray[np.bool_]
    is_best: NDArray[np.bool_]
    places: NDArray[np.int64]

    @staticmethod
    def of(whole: Answered, thin: Answered) -> Table:
        # Kinds of place and pasted positions are answered without weights.
        whole, thin = ([it for it in some if it[1] and it[1][0].features] for some in (whole, thin))
        answered, is_thin = whole + thin, np.arange(len(whole) + len(thin)) >= len(whole)
        shape = (len(answered), max(len(results) for _, results in answered))
        features, places = np.zeros((*shape, len(NAMES))), np.full(shape, -1)
        there, right, best = np.zeros((3, *shape), dtype=bool)
        column = {name: at for at, name in enumerate(NAMES)}
        for row, (_, results) in enumerate(answered):
            seen = set()
            for at, result in enumerate(results):
                # One place counts once, however many records it has.
                there[row, at] = (result.place, result.is_best) not in seen
                seen.add((result.place, result.is_best))
                right[row, at], best[row, at], places[row, at] = result.is_right, result.is_best, result.place
                for name, value in result.features.items():
                    features[row, at, column[name]] = value
        return Table(
            np.array([example.source for example, _ in answered]),
            is_thin,
            features,
            there,
            right,
            best & there,
            places,
        )

    def scores(self, rank: Array) -> Array:
        """Beside each query's best."""
        scores = np.where(self.is_there, self.features @ rank, -np.inf)
        return np.asarray(scores - scores.max(axis=1, keepdims=True))

    def where(self, mask: NDArray[np.bool_]) -> Table:
        return Table(*(column[mask] for column in vars(self).values()))


def minimised(loss: Callable[[Array], tuple[float, Array]], guess: Array, spread: Array) -> Array:
    """The likeliest weights, if each is normal about its guess and keeps its sign."""

    def posterior(steps: Array) -> tuple[float, Array]:
        value, slope = loss(guess + steps * spread)
        return value + float(steps @ steps) / 2, slope * spread + steps

    limits = [
        (-g / s if g >= 0 else None, -g / s if g <= 0 else None) for g, s in zip(guess, spread, strict=True)
    ]
    found = minimize(posterior, np.zeros_like(guess), jac=True, method="L-BFGS-B", bounds=limits)
    return np.asarray(guess + found.x * spread)


def fit_rank(table: Table) -> Array:
    """A conditional logit: the best results should outweigh the others."""
    table = table.where(
        ~table.is_thin & table.is_best.any(axis=1) & (table.is_there & ~table.is_best).any(axis=1)
    )

    def loss(rank: Array) -> tuple[float, Array]:
        shares = (odds := np.exp(table.scores(rank))) / odds.sum(axis=1, keepdims=True)
        right = (shares * table.is_best).sum(axis=1, keepdims=True)
        pull = shares * (right - table.is_best) / (right + NOISE)
        return -np.log(right + NOISE).sum(), np.tensordot(pull, table.features, 2)

    return minimised(loss, GUESSES[0], 0.3 + 0.06 * np.abs(GUESSES[0]))


def fit_trust(table: Table, rank: Array) -> Array:
    """A logistic regression: the first result is right with its share of the odds, times its trust."""
    table = table.where(table.sources != "ranked")
    scores, queries = table.scores(rank), np.arange(len(table.sources))
    first = scores.argmax(axis=1)
    is_rival = table.is_there & (table.places != table.places[queries, first][:, None])
    behind = np.where(is_rival, scores, -1e3)
    features, is_right = table.features[queries, first], table.is_right[queries, first]
    counts = np.where(table.sources == GENERATED, GENERATED_COUNT, np.where(table.is_thin, THIN_COUNT, 1))

    def loss(weights: Array) -> tuple[float, Array]:
        trust, odds = 1 / (1 + np.exp(-features @ weights)), np.exp(weights[SHARPNESS] * behind)
        share = 1 / (1 + odds.sum(axis=1))
        likelihood = np.where(is_right, share * trust, 1 - share * trust) + NOISE / 4
        pull = counts * np.where(is_right, -1, 1) * share * trust / likelihood
        slope = (pull * (1 - trust)) @ features
        slope[SHARPNESS] = -pull @ (share * (odds * behind).sum(axis=1))
        return -counts @ np.log(likelihood), slope

    return minimised(loss, GUESSES[1], 0.3 + 0.1 * np.abs(GUESSES[1]))


def fit(table: Table) -> Array:
    rank = fit_rank(table)
    return np.array([rank, fit_trust(table, rank)]).round(2) + 0.0


def written(weights: Array) -> str:
    def row(match: re.Match[str]) -> str:
        rank, trust = weights[:, NAMES.index(match[1])]
        return f"{match[1]:18} {rank:6g} {trust:6g} {match[4]:>6} {match[5]:>6}{match[6]}"

    return ROW.sub(row, FILE.read_text())


@dataclass(frozen=True)
class Bench:
    binary: Path
    folder: Path

    def answers(self, index: str, weights: Array, examples: Sequence[Example], margin: str = "") -> Answered:
        file, settings = self.folder / "weights.txt", self.folder / "settings.json"
        file.write_text(written(weights) + margin)
        settings.write_text(json.dumps({"api": {"accessLog": ""}, "vicus": {"weights": str(file)}}))
        with serving(self.binary, "--index", self.folder / index, "--config", settings) as service:
            return list(zip(examples, ask(service.port, examples), strict=True))

    def thin(self, answered: Answered, seed: int) -> None:
        """Makes a second index, without the records that answer a tenth of the queries."""
        gids: set[str] = set()
        for _, results in random.Random(seed).sample(answered, len(answered) // 10):
            right = [result for result in results if result.is_right]
            gids.update(gid for result in right if result.name == right[0].name for gid in result.gids)
        shutil.rmtree(self.folder / "thin", ignore_errors=True)
        shutil.copytree(self.folder / "whole", self.folder / "thin")
        # An interpolated house, or a street known by a house, is not a record.
        stored = sorted(gid for gid in gids if not re.search("/street$|/postalcode$|/interpolated/", gid))
        timed(self.binary, "delete", "--index", self.folder / "thin", *stored)


def firsts(answered: Answered) -> list[tuple[float, bool]]:
    return [
        (results[0].probability, results[0].is_right) if results else (0, False) for _, results in answered
    ]


def percent(flags: Sequence[bool]) -> str:
    return f"{100 * sum(flags) / len(flags):.1f}" if flags else ""


def figures(name: str, answered: Answered) -> list[object]:
    found = firsts(answered)
    kept = [probability >= ACCEPTED for probability, is_right in found if is_right]
    wrong = [not is_right for probability, is_right in found if probability >= ACCEPTED]
    return [name, f"{len(found):,}", percent([it[1] for it in found]), percent(kept), percent(wrong)]


def band(low: float, high: float, answered: Answered) -> list[object]:
    found = [it for it in firsts([it for it in answered if it[1]]) if low <= it[0] < high]
    said = f"{100 * np.mean([it[0] for it in found]):.1f}" if found else ""
    return [f"{len(found):,}", said, percent([it[1] for it in found])]


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("binary", type=Path)
    parser.add_argument(
        "--corpus", nargs="+", type=Path, required=True, help="files in the Pelias CSV format"
    )
    parser.add_argument("--sets", nargs="+", type=Path, required=True)
    parser.add_argument("--count", type=int, default=250, help="generated queries of each kind")
    parser.add_argument("--rounds", type=int, default=2, help="new weights may explain a result otherwise")
    parser.add_argument(
        "--write", nargs="?", type=Path, const=FILE, help="the file [default: the built-in one]"
    )
    args = parser.parse_args()

    sets = [example for path in args.sets for example in real(path)]
    made = list(generated(World([to_place(row) for row in rows(args.corpus)]), args.count, seed=7))
    with tempfile.TemporaryDirectory() as folder:
        bench, weights = Bench(args.binary.resolve(), Path(folder)), GUESSES
        timed(bench.binary, "import", *args.corpus, "--index", bench.folder / "whole")
        for _ in range(args.rounds):
            every_rival = "margin 1000 0\n"
            whole = bench.answers("whole", weights, sets + made, every_rival)
            bench.thin(whole[: len(sets)], seed=1)
            table = Table.of(whole, bench.answers("thin", weights, sets, every_rival))
            weights = fit(table)
        if args.write:
            args.write.write_text(written(weights))

        bench.thin(whole[: len(sets)], seed=2)
        unseen: dict[str, Answered] = {"whole": [], "thin": []}
        sources = dict.fromkeys(example.source for example in sets)
        for source in sources:
            others = fit(table.where(table.sources != source))
            for index, answered in unseen.items():
                answered += bench.answers(index, others, [it for it in sets if it.source == source])
        by_set = {source: [it for it in unseen["whole"] if it[0].source == source] for source in sources}
        every = {
            **by_set,
            "All, each left out": unseen["whole"],
            "All, none left out": bench.answers("whole", weights, sets),
        }
    print_table(["Set", "Queries", "Right, %", "Kept, %", "Wrong, %"], [figures(*it) for it in every.items()])
    print_table(
        ["Probability", "Answers", "Said, %", "Right, %", "With a tenth removed", "Said, %", "Right, %"],
        [
            [f"{low} to {high}", *band(low, high, unseen["whole"]), *band(low, high, unseen["thin"])]
            for low, high in pairwise(BANDS)
        ],
    )


if __name__ == "__main__":
    main()
