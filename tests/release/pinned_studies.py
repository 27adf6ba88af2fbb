"""The kinds of things that write_pins.py can pin. Each release lists its own in a module, such as version1.py."""
from dataclasses import dataclass, field
from typing import Any

Json = dict[str, Any]


@dataclass
class Study:
    protocol: Json = field(default_factory=dict)  # An example has its own.
    model: Json = field(default_factory=dict)  # An example has its own, which this replaces.
    replays: tuple[str, ...] = ()  # Options of `limen replay`. CATCH stands for the first catch trial.
    display: str = "display.json"  # Empty for the nominal display.
    half_finished: bool = False
    most_kept_records: int | None = None  # Stops a half-finished run sooner, to keep its journal small.
    analysed: bool = False
    observers: int = 3  # The number of simulated observers who are analysed.
    with_power: bool = True  # Whether an analysed study also has its power estimated.
    example: str = ""  # The example's protocol file, such as "figure4/limits.json".


@dataclass
class WindowRun:
    protocol: Json
    script: list[tuple[str, str]]  # Keys, each pressed until the journal holds the text. Then the run is killed.
    keys: str  # These answer every trial after the resume.


@dataclass
class Command:
    """The arguments of a limen command, as a shell would split them.

    $OUT is a new folder, $PINS is the release's folder of pins, $FIXTURES is tests/fixtures, and $SPOTREAD is an
    emulated photometer whose reading never changes.
    """
    line: str
    before: tuple[str, ...] = ()  # Commands that make its input.
    in_window: bool = False
    only_keys: bool = False  # For results that depend on the machine.


@dataclass
class Pins:
    """Each member becomes a folder of that name."""
    examples: dict[str, Study]
    crossed: dict[str, Study]
    window: dict[str, WindowRun]
    commands: dict[str, Command] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)  # The text of each file.


def frames(trial: int, *numbers: int) -> tuple[str, ...]:
    return tuple(f"--trial {trial} --frame {number}" for number in numbers)
