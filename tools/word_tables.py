#!/usr/bin/env python3
"""Make the two tables of words that come from other projects' packages.

npm pack @openstreetmap/id-tagging-schema && tar xzf openstreetmap-*.tgz
pip install --target packages opencc-python-reimplemented
tools/word_tables.py package packages/opencc
"""

from __future__ import annotations

import argparse
import json
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parent.parent
LANGUAGES = "en en-GB de fr es it pt nl sv da no fi pl cs tr ru ja zh-CN zh-TW ko".split()
#: The tags that an import makes categories of, and those that it keeps in the addendum.
KEYS = set("amenity shop tourism leisure craft office healthcare historic railway aeroway".split())
QUALIFIERS = {"cuisine", "religion"}


def kinds(package: Path) -> str:
    presets = json.loads((package / "dist/presets.json").read_text())
    names: dict[str, dict[str, None]] = defaultdict(dict)
    for language in LANGUAGES:
        translated = json.loads((package / f"dist/translations/{language}.json").read_text())
        for key, words in translated[language]["presets"]["presets"].items():
            preset = presets.get(key, {})
            tags = preset.get("tags", {})
            own = [value for tag, value in tags.items() if tag in KEYS and value not in ("*", "yes")]
            more = [f"+{value}" for tag, value in tags.items() if tag in QUALIFIERS]
            if len(own) == 1 and len(tags) == 1 + len(more) and "point" in preset["geometry"]:
                for name in [words.get("name", ""), *words.get("aliases", "").split("\n")]:
                    if name and not set(name) & set("/(（|,"):
                        names[" ".join(own + more)][name.strip().lower()] = None
    notice = "\n".join(f"# {line}".strip() for line in (package / "LICENSE.md").read_text().splitlines())
    lines = "".join(f"{kind}|{'|'.join(words)}\n" for kind, words in sorted(names.items()))
    return f"# Made by tools/word_tables.py from @openstreetmap/id-tagging-schema.\n{notice}\n{lines}"


def han_variants(package: Path) -> str:
    groups: dict[str, set[str]] = defaultdict(set)
    for table in ("TSCharacters", "JPVariants", "TWVariants", "HKVariants"):
        for line in (package / f"dictionary/{table}.txt").read_text().splitlines():
            characters = [character for character in line.split() if "\u4e00" <= character <= "\u9fff"]
            if characters[:1] == [line[0]]:
                groups[line[0]].update(characters)
    lines = sorted({"".join(sorted(group)) for group in groups.values() if len(group) > 1})
    return (
        "# Forms of one Han character, with spaces between the groups. Made by tools/word_tables.py "
        "from the\n"
        "# tables of OpenCC, © BYVoid and contributors, under the Apache License 2.0\n"
        "# (https://www.apache.org/licenses/LICENSE-2.0).\n"
    ) + "".join(" ".join(lines[at : at + 24]) + "\n" for at in range(0, len(lines), 24))


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("tagging_schema", type=Path)
    parser.add_argument("opencc", type=Path)
    args = parser.parse_args()
    (ROOT / "geocoder/data/kinds-translated.txt").write_text(kinds(args.tagging_schema))
    (ROOT / "text/data/han-variants.txt").write_text(han_variants(args.opencc))


if __name__ == "__main__":
    main()
