"""How long large inputs take to be read, or to be refused."""
import os
import resource
import subprocess
import time
import zipfile
from pathlib import Path
from typing import Iterable, Iterator

import numpy as np

from harness import BUILD, Row, duration, limen, require_agreement, run, write_json

SAMPLE_WORKBOOK = Path(__file__).resolve().parent.parent / "tests/fixtures/tables/counts.xlsx"


def readings() -> Iterator[Row]:
    level = np.arange(65536)
    luminance = (0.2 + 99.8 * (level / 65535) ** 2.2) * np.random.default_rng(1).normal(1, 0.002, level.size)
    np.savetxt("ramp.csv", np.column_stack([level, luminance]), "%g", ",", header="level,luminance", comments="")
    fitted = limen("calibrate fit ramp.csv --full-scale 65535 --primaries srgb --white d65 --resolution 1920x1080 "
                   "--width-cm 52 --height-cm 29 --out ramp.json", 2)
    half = limen("calibrate predict ramp.json 0.5 0.5 0.5").document()["xyz"][1]
    require_agreement("readings", abs(half / (0.2 + 99.8 * 0.5 ** 2.2) - 1) < 0.002)
    yield Row("calibrate fit on 65,536 readings, with its report", duration(fitted.seconds), "", "", "Under 5 s",
              fitted.seconds < 5)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def stills() -> Iterator[Row]:
    for kind, count in (("png", 20), ("jpg", 2000)):
        run(f"ffmpeg -y -f lavfi -i testsrc2=size=768x512 -vf noise=alls=12:allf=t -frames {count} still%d.{kind}"
            .split())
    Path("stills.csv").write_text("name,reference,test\n" + "".join(
        f"s{i},still{i // 100 + 1}.png,still{i + 1}.jpg\n" for i in range(2000)))
    protocol = write_json("stills.json", {"stimulus": {"type": "media"}, "procedure": {"type": "dsis"},
                                          "conditions": "stills.csv"})
    before = processor_seconds()
    checked = limen(f"check {protocol} --display nominal")
    busy = (processor_seconds() - before) / checked.seconds
    require_agreement("stills", len(checked.document()["conditions"]) == 2000)
    yield Row("check of 2,000 JPEG stills of 768x512, each with its PSNR", duration(checked.seconds), "",
              f"{busy:.2f} processors busy", "Both", busy > 0.8 * min(2, len(os.sched_getaffinity(0))))


def workbook_with(name: str, rows: Iterable[bytes]) -> str:
    with zipfile.ZipFile(SAMPLE_WORKBOOK) as old, zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            before, mark, after = old.read(part).partition(b"</sheetData>")
            with new.open(part, "w", force_zip64=bool(mark)) as file:
                file.write(before)
                for row in rows if mark else ():
                    file.write(row)
                file.write(mark + after)
    return name


def refusal(work: str, arguments: str, cause: str) -> Row:
    start = time.perf_counter()
    finished = subprocess.run([BUILD / "limen", *arguments.split()], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    require_agreement(work, finished.returncode == 2 and cause in finished.stderr)
    return Row("Refusing " + work, duration(seconds), "", "", "Under 1 s", seconds < 1)


def refusals() -> Iterator[Row]:
    bomb = workbook_with("bomb.xlsx", (b" " * 2 ** 20 for _ in range(3072)))
    yield refusal("a workbook of 3 MB that unpacks to 3 GiB", "scores " + bomb, "64 MiB")
    full_row = b"<row>" + b"<c><v>1</v></c>" * 1000 + b"</row>"
    crowded = workbook_with("crowded.xlsx", [full_row] * 4001)
    yield refusal("a workbook just past 4 million cells", "scores " + crowded, "4000000")
    deep = workbook_with("deep.xlsx", [full_row] * 3900 + [b"<a>" * 99])
    yield refusal("a workbook nested too deep after 58 MB of cells", "scores " + deep, "64 levels")
    np.lib.format.open_memmap("large.npy", "w+", np.float32, (10000, 10000)).flush()  # type: ignore[no-untyped-call]
    protocol = write_json("array.json", {"stimulus": {"type": "layers", "layers": {
        "own": {"type": "array", "in": "test", "file": "large.npy"}}}})
    yield refusal("an array of 100 million values", f"check {protocol} --display nominal", "passes the limits")
