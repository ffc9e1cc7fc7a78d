"""Checks an archive on a Dask cluster, and writes the JSON report that one run would give.

    python archive.py /srv/archive report.json --scheduler tcp://head:8786 --rules /srv/house

Every worker needs drawcheck, and must see the archive and the rulesets at the same paths.
"""

import argparse
import datetime
import functools
import sys
from collections.abc import Callable
from pathlib import Path

from distributed import Client, Future, LocalCluster, as_completed

import drawcheck
from drawcheck import Diagnostic, FoundFile, Location, Report


def check_archive(client: Client, archive: Path, check: Callable[[FoundFile], Report]) -> Report:
    """Gives each file a task of its own, so that a file can lose no result but its own."""
    listing = drawcheck.find(archive)
    futures = client.map(check, listing.files, pure=False)
    files = dict(zip(futures, listing.files, strict=True))
    reports = {}
    for future, result in as_completed(futures, with_results=True, raise_errors=False):
        if isinstance(result, Report):
            reports[files[future]] = result
        future.release()

    # Dask runs a lost worker's tasks again, and gives up on those that were there for several
    # losses. Such a file gets one more try by itself, since its neighbour may have been the cause.
    for file in listing.files:
        if file not in reports:
            reports[file] = report_of(file, client.submit(check, file, pure=False))

    unlisted = [Report.unusable(error) for error in listing.errors]
    return drawcheck.merge(unlisted + [reports[file] for file in listing.files])


def report_of(file: FoundFile, future: Future) -> Report:
    if (error := future.exception()) is not None:
        message = f"no worker could check this file: {error}"
        cure = "check it by itself, with `drawcheck check`"
        return Report.unusable(Diagnostic(message, cure, Location(file.path)))
    report: Report = future.result()
    return report


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks an archive on a Dask cluster.")
    parser.add_argument("archive", type=Path, help="a folder of drawings")
    parser.add_argument("output", type=Path, help="the JSON file to write")
    parser.add_argument("--scheduler", help="its address; without one, workers are started here")
    parser.add_argument("--rules", type=Path, action="append", default=[], help="a ruleset")
    arguments = parser.parse_args()
    if arguments.output.suffix.lower() != ".json":
        parser.error("the report is JSON, so its name must end in .json")

    # Waivers expire by the date, so every worker gets the same one.
    check = functools.partial(
        drawcheck.check_all,
        rules=[path.absolute() for path in arguments.rules],
        today=datetime.date.today(),
        jobs=1,
    )
    cluster = arguments.scheduler or LocalCluster(threads_per_worker=1, dashboard_address=None)
    with Client(cluster) as client:
        report = check_archive(client, arguments.archive.absolute(), check)
    report.save(arguments.output)
    print(report)
    return report.status.exit_code


if __name__ == "__main__":
    sys.exit(main())
