"""A linter for engineering drawings, driven by editable rulesets with units.

`check` and `check_all` give verdicts on files, and `check_table` on columns. `read` shows what is
understood from a file, and `solve` finds the values that pass.
"""

# The names are imported when one is first used. The command needs none of them, and importing
# them takes longer than checking a drawing.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        if not name.startswith("_") or name in ("__all__", "__version__"):
            from . import _public

            if name == "__all__" or name in _public.__all__:
                return getattr(_public, name)
        raise AttributeError(f"module 'drawcheck' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__getattr__("__all__"))
