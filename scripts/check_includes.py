#!/usr/bin/python3
"""Checks the direction of includes, and that docs/architecture.md lists the folders in that order.

Usage: scripts/check_includes.py

Prints each fault as "file:line: cause", and exits with status 1 if there is any.
"""
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from posixpath import dirname
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ARCHITECTURE = "docs/architecture.md"
# These folders are not layers of the program, and may include from any folder.
OUTSIDE = ("tests", "benchmarks")
# Each rule gives a pattern for a header, and the only top folders that may include such a header.
RESTRICTED = {
    r"gsl/|statistics/gsl_checks\.h": ("statistics", "tests"),
    r"SDL|GL/": ("engine", "tests"),
    r"reports/writers/": ("reports", "cli", "console", "publishing", *OUTSIDE),
}
JSON_HEADER = r"core/json\.h|nlohmann/"

Graph = dict[str, set[str]]


class Include(NamedTuple):
    file: str
    line: int
    header: str
    quoted: bool

    def fault(self, cause: str) -> str:
        return f"{self.file}:{self.line}: includes {self.header}, but {cause}."


def top_folder(path: str) -> str:
    return path.split("/")[0]


def routes_from(start: str, graph: Graph) -> dict[str, list[str]]:
    """A shortest route to each node that can be reached from `start`, which reaches itself."""
    routes = {start: [start]}
    queue = [start]
    for node in queue:
        for successor in sorted(graph.get(node, set()) - routes.keys()):
            routes[successor] = [*routes[node], successor]
            queue.append(successor)
    return routes


def read_uses() -> Graph:
    """The folders that each top folder uses directly, according to CMakeLists.txt."""
    text = re.sub(r"#.*", "", (ROOT / "CMakeLists.txt").read_text(encoding="utf-8"))
    uses: Graph = {}
    for name, arguments in re.findall(r"^\s*limen_folder\(\s*(\w+)([^)]*)\)", text, re.MULTILINE):
        used = re.search(r"\bUSES((?:\s+[a-z]\w*)+)", arguments)
        uses[name] = set(used[1].split()) if used else set()
    return {**uses, "cli": set(uses) - {"cli"}}


def read_includes(folders: list[str]) -> Iterator[Include]:
    for path in sorted(path for folder in folders for path in (ROOT / folder).rglob("*")):
        if path.suffix in (".h", ".cpp"):
            for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
                if found := re.match(r'\s*#\s*include\s*(["<])([^">]+)', line):
                    yield Include(path.relative_to(ROOT).as_posix(), number, found[2], found[1] == '"')


def check_top_folders(includes: list[Include], uses: Graph) -> Iterator[str]:
    for include in includes:
        source, target = top_folder(include.file), top_folder(include.header)
        if source in OUTSIDE:
            continue
        if include.quoted and (target not in uses or ".." in include.header):
            yield include.fault("a quoted path must start with one of the program's top folders, and have no '..'")
        elif target in uses and target not in routes_from(source, uses):
            yield include.fault(f"{source} does not use {target} in CMakeLists.txt")


def check_subfolders(includes: list[Include]) -> Iterator[str]:
    """Finds cycles among the directories of each top folder. An include against the existing direction makes one."""
    edges: dict[tuple[str, str], list[Include]] = defaultdict(list)
    graph: Graph = defaultdict(set)
    for include in includes:
        source, target = dirname(include.file), dirname(include.header)
        if source != target and top_folder(source) == top_folder(target) and top_folder(source) not in OUTSIDE:
            edges[source, target].append(include)
            graph[source].add(target)
    # Each cycle is reported at the link that has the fewest includes, which is most likely the wrong one.
    for (source, target), link in sorted(edges.items(), key=lambda edge: len(edge[1])):
        if route := routes_from(target, graph).get(source):
            graph[source].remove(target)
            yield from (include.fault(f"that closes the cycle {' -> '.join([source, *route])}") for include in link)


def check_restricted_headers(includes: list[Include]) -> Iterator[str]:
    for include in includes:
        for pattern, folders in RESTRICTED.items():
            if re.match(pattern, include.header) and top_folder(include.file) not in folders:
                yield include.fault(f"only these folders may: {', '.join(folders)}")


def check_statistics_has_no_json(includes: list[Include]) -> Iterator[str]:
    graph: Graph = defaultdict(set)
    for include in includes:
        graph[include.file].add(include.header)
    for include in includes:
        if top_folder(include.file) == "statistics":
            for header, route in routes_from(include.header, graph).items():
                if re.match(JSON_HEADER, header):
                    yield include.fault(f"statistics must not include JSON ({' -> '.join(route)})")
                    break


def check_architecture_table(uses: Graph) -> Iterator[str]:
    """The table headed "Folder" must have one row for each top folder, above the rows of the folders that it uses."""
    rows: dict[str, int] = {}
    heading_line = 1
    in_table = False
    for number, line in enumerate((ROOT / ARCHITECTURE).read_text(encoding="utf-8").split("\n"), 1):
        if re.match(r"\|\s*Folder\s*\|", line):
            heading_line, in_table = number, True
        in_table = in_table and line.startswith("|")
        if in_table and (found := re.match(r"\|\s*`(\w+)/?`\s*\|", line)):
            if found[1] in rows or found[1] not in [*uses, *OUTSIDE]:
                yield f"{ARCHITECTURE}:{number}: {found[1]} is listed twice, or is not a folder in CMakeLists.txt."
            rows[found[1]] = number
    for folder in uses:
        if folder not in rows:
            yield f"{ARCHITECTURE}:{heading_line}: the table of folders has no row for {folder}."
            continue
        for used in sorted(uses[folder] & rows.keys()):
            if rows[used] < rows[folder]:
                yield f"{ARCHITECTURE}:{rows[folder]}: {folder} uses {used}, so its row must be above that of {used}."


def main() -> int:
    uses = read_uses()
    includes = list(read_includes([*uses, *OUTSIDE]))
    faults = [
        *check_top_folders(includes, uses),
        *check_subfolders(includes),
        *check_restricted_headers(includes),
        *check_statistics_has_no_json(includes),
        *check_architecture_table(uses),
    ]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
