"""Labelled queries for the fit, and what a server makes of each."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpus import Json, Server, metres, rows, target
from queries import KINDS, Kind, Query, World, address_query, apart, draw, invented_word, is_called

#: A row with at least this tolerance asks for a town.
TOWN_TOLERANCE_M = 5_000
TOWNS = {"locality", "localadmin", "borough", "neighbourhood"}
GENERATED = "generated"


@dataclass(frozen=True)
class Example:
    #: The file that it is from.
    source: str
    path: str
    is_right: Callable[[Json], bool]
    #: Of the right results, those that should come first.
    is_best: Callable[[Json], bool]


@dataclass(frozen=True)
class Result:
    gids: list[str]
    name: str
    place: int
    features: dict[str, float]
    probability: float
    is_right: bool
    is_best: bool


def real(path: Path) -> Iterator[Example]:
    """A file's rows have `text`, and the `lat`, `lon` and `tolerance_m` of the answer."""

    def example(row: dict[str, str]) -> Example:
        tolerance = float(row["tolerance_m"])

        def off(feature: Json) -> float:
            lon, lat = feature["geometry"]["coordinates"]
            return metres(lat, lon, float(row["lat"]), float(row["lon"]))

        def is_best(feature: Json) -> bool:
            # Any street of the town lies within the tolerance, and so may its region's point.
            return (
                tolerance < TOWN_TOLERANCE_M or feature["properties"]["layer"] in TOWNS or off(feature) < 300
            )

        return Example(
            path.stem, target("search", text=row["text"]), lambda it: off(it) <= tolerance, is_best
        )

    return map(example, rows([path]))


def after_a_name(world: World, rng: random.Random) -> Query | None:
    """Another place's name, or a firm's, stands before the address."""
    place, other = rng.choice(world.addresses), rng.choice(world.venues)
    name = rng.choice([other.name, f"{invented_word(rng)} {invented_word(rng)} Ltd"])
    is_elsewhere = other.locality != place.locality
    return address_query(world, place, f"{name}, {place.line}, {place.locality}") if is_elsewhere else None


def in_another_town(world: World, rng: random.Random) -> Query | None:
    """The street is known, but only in a town far from the one that is meant."""
    place, town = rng.choice(world.addresses), rng.choice(world.cities)
    if town.country != place.country or apart(place, town) < 80_000:
        return None
    text = f"{place.line}, {town.name}" + rng.choice(["", f", {town.country}"])
    return Query(
        target("search", text=text),
        town.gid,
        world.finds(lambda it: is_called(it, town.name) and it.layer in TOWNS),
    )


def in_a_bare_town(world: World, rng: random.Random) -> Query | None:
    """A whole address in a town whose streets are not in the index."""
    town = rng.choice(world.cities)
    street = f"{rng.randrange(1, 999)} {invented_word(rng)} {rng.choice(['Road', 'St', 'Ave'])}"
    region = rng.choice([town.region, town.region, invented_word(rng)])
    text = f"{street}, {town.name}, {region}, {rng.randrange(10_000, 99_999)}, {town.country}"
    is_town = world.finds(lambda it: apart(it, town) < 30_000 and it.layer in TOWNS)
    return Query(target("search", text=text), town.gid, is_town) if town.popularity >= 5_000 else None


def part_of_a_name(world: World, rng: random.Random) -> Query | None:
    place = rng.choice(world.venues)
    words = place.name.split()
    if len(words) < 3:
        return None
    del words[rng.choice([0, -1])]
    return Query(
        target("search", text=f"{' '.join(words)}, {place.locality}"),
        place.gid,
        world.finds_name(place, place.name),
    )


def with_no_town(world: World, rng: random.Random) -> Query | None:
    place = rng.choice(world.venues)
    return Query(target("search", text=place.name), place.gid, world.finds_name(place, place.name))


def a_remark(world: World, rng: random.Random) -> Query | None:
    """What stands in an address column in place of an address: words that name nothing together."""
    names = [
        name
        for name in (rng.choice(world.venues).name.split() for _ in range(rng.randrange(6)))
        if len(name) > 2
    ]
    words = [rng.choice(name) for name in names] + [invented_word(rng)[: rng.randrange(4, 8)]]
    rng.shuffle(words)
    return (
        Query(target("search", text=" ".join(words)), "no result", lambda _: False)
        if len(words) != 2
        else None
    )


def generated(world: World, count: int, seed: int) -> Iterator[Example]:
    """So many queries of each kind that finds one record by its text."""
    kinds: list[Kind] = [make for name, make in KINDS.items() if name not in ("reverse", "nonsense")]
    for make in [
        *kinds,
        after_a_name,
        in_another_town,
        in_a_bare_town,
        part_of_a_name,
        with_no_town,
        a_remark,
    ]:
        for query in draw(world, make, count, seed):
            # A house that does not exist has a right street, but no right point.
            source = (
                "ranked" if make.__name__ == "missing_number" or "autocomplete" in query.path else GENERATED
            )
            yield Example(source, query.path, judge_of(query), lambda _: True)


def judge_of(query: Query) -> Callable[[Json], bool]:
    return lambda feature: query.judge([feature])


def ask(port: int, examples: Sequence[Example]) -> list[list[Result]]:
    server = Server(port)

    def results(example: Example) -> Iterator[Result]:
        reply = server.get(f"{example.path}&debug=true")[1]
        for feature, debug in zip(reply["features"], reply["geocoding"].get("debug", []), strict=True):
            properties, is_right = feature["properties"], example.is_right(feature)
            duplicates = [it["gid"] for it in properties.get("addendum", {}).get("dedupe", [])]
            yield Result(
                [properties["gid"], *duplicates],
                properties["name"],
                debug["place"],
                {it["feature"]: it["value"] for it in debug["features"]},
                properties["probability"],
                is_right,
                is_right and example.is_best(feature),
            )

    return [list(results(example)) for example in examples]
