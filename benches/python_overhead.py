"""What a call to `fizeau.check` adds to the native time. The native part is timed from Rust."""

import subprocess
import tempfile
import timeit
from functools import partial
from pathlib import Path

import fizeau

print("| pupils | in Rust | added by Python |\n|---|---|---|")
for count in (3, 10):
    result = fizeau.run("atlas", count=count, pupil_radius=0.5)
    with tempfile.TemporaryDirectory() as folder:
        result.export(Path(folder, "result.json"))
        bench = ["cargo", "bench", "-q", "--bench", "benchmarks", "--", "check", f"{folder}/result.json"]
        native = 1e6 * float(subprocess.check_output(bench))
    whole = 1e6 * min(
        timeit.repeat(
            partial(fizeau.check, result.pupils, result.objective_radius, prove=False),
            number=1,
            repeat=20_000,
        )
    )
    print(f"| {count} | {native:.1f} µs | {whole - native:.1f} µs |")
