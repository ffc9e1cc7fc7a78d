"""`examples/archive.py`, on a cluster of processes on this machine."""

import json
import os
import runpy
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest
from distributed import Client, LocalCluster
from support import REPOSITORY, printed_json

import drawcheck
from drawcheck import FoundFile, Report

EXAMPLE = str(REPOSITORY / "examples" / "archive.py")
check_archive = runpy.run_path(EXAMPLE)["check_archive"]


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"allowed_failures": 1, "dashboard": False},
    )
    with cluster, Client(cluster) as client:
        yield client


def test_the_merged_report_equals_that_of_one_run(client: Client, archive: Path) -> None:
    scheduler = ["--scheduler", client.scheduler.address]
    command = [sys.executable, EXAMPLE, "archive", "all.json", "--rules", "pins.rules", *scheduler]
    assert subprocess.run(command).returncode == 2
    merged = json.loads(Path("all.json").read_bytes())
    assert merged == printed_json("check", str(archive), "--rules", "pins.rules")
    assert (len(merged["drawings"]), len(merged["errors"])) == (4, 1)


def test_a_lost_worker_loses_no_other_result(client: Client, archive: Path) -> None:
    (archive / "letter.pdf").unlink()
    rules = archive.parent / "pins.rules"
    has_died = archive.parent / "has_died"

    def check(file: FoundFile) -> Report:
        """One file kills its worker once, and another kills every worker that takes it."""
        if file.path.endswith("a_short.toml") and not has_died.exists():
            has_died.touch()
            os._exit(1)
        if file.path.endswith("b_long.toml"):
            os._exit(1)
        return drawcheck.check_all(file, rules=rules)

    report = check_archive(client, archive, check)
    assert has_died.exists()
    (archive / "b_long.toml").unlink()
    others = drawcheck.check_all(archive, rules=rules)
    assert report.drawings == others.drawings
    lost, broken = report.errors
    assert (lost.location.file, (broken,)) == (str(archive / "b_long.toml"), others.errors)
    assert report.summary == others.summary | {"unusable": 2}
