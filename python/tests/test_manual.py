"""The examples in the manual, run as a reader would run them."""

import doctest
import re

from support import REPOSITORY


def test_the_manual_shows_what_is_printed() -> None:
    page = (REPOSITORY / "docs" / "python.md").read_text(encoding="utf-8")
    assert "```python" not in page, "only `pycon` blocks are run"
    session = "\n".join(re.findall("```pycon\n(.*?)```", page, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(session, {}, "docs/python.md", None, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    failed, attempted = runner.run(examples)
    assert (failed, attempted > 0) == (0, True)
