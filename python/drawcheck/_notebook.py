"""How results show themselves in a notebook."""

import html
from collections.abc import Iterable, Sequence


def frame(page: str) -> str:
    """A page in a frame, where it can run no script and its styles stay its own."""
    # Without a base of its own, a link within the page would lead to the notebook's address.
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    style = "width: 100%; height: 44em; border: 0"
    source = html.escape(page)
    return f'<iframe sandbox="" title="drawcheck" style="{style}" srcdoc="{source}"></iframe>'


def table(caption: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        escaped = (html.escape(str(cell)) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in escaped) + "</tr>"

    head = f"<caption>{html.escape(caption)}</caption>{line('th', header)}"
    body = "".join(line("td", row) for row in rows)
    # The class keeps a notebook from taking a name with two dollar signs for a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore">{head}{body}</table>'
