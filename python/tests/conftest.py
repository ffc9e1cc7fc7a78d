"""The tests use the installed package, in an empty folder with a copy of the examples."""

import shutil
from pathlib import Path

import pytest
from support import LETTER, PINS, REPOSITORY


@pytest.fixture(autouse=True)
def folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    shutil.copytree(REPOSITORY / "examples", tmp_path / "examples")
    (tmp_path / "pins.rules").write_text(PINS, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def archive(folder: Path) -> Path:
    """A folder with a pass, two failures, a drawing, a broken file and a letter."""
    archive = folder / "archive"
    (archive / "jigs").mkdir(parents=True)
    for name, length in [("a_short", 30), ("b_long", 50), ("jigs/c_long", 60)]:
        (archive / f"{name}.toml").write_text(f'[pin.dowel]\nlength = "{length} mm"\n')
    (archive / "broken.toml").write_text("[pin")
    (archive / "letter.pdf").write_bytes(LETTER)
    shutil.copy("examples/output_shaft.pdf", archive)
    return archive
