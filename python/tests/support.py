"""What several files of tests share."""

import json
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).parents[2]
COMMAND = str(Path(sysconfig.get_path("scripts"), "drawcheck"))

PINS = """
kind pin {
  input length: length
  input diameter: length = 4 mm
  input hardened: bool = true
  input steps: list of length?
  rule short { require length <= 40 mm }
  rule thick { require diameter >= 0.8 mm }
  rule hard { severity warning  require hardened }
  rule stepped { when present(steps)  require sum(steps) <= length }
}
"""

# A PDF file that is no drawing.
LETTER = b"""%PDF-1.4
1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj
2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj
3 0 obj <</Type /Page /Parent 2 0 R /MediaBox [0 0 595 842]>> endobj
trailer <</Root 1 0 R>>
%%EOF
"""


def run(*arguments: str) -> subprocess.CompletedProcess[str]:
    """Runs the command that the wheel installs."""
    return subprocess.run([COMMAND, *arguments], capture_output=True, encoding="utf-8")


def printed_json(*arguments: str) -> Any:
    return json.loads(run(*arguments, "--format", "json").stdout)
