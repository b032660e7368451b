"""Lays out a small table as text and as HTML. Every cell is text, never markup."""

from collections.abc import Sequence
from html import escape
from typing import NamedTuple

_MOST_ROWS = 40


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    alignment: str  # "<" or ">" for each column
    notes: Sequence[str] = ()

    def text(self) -> str:
        cells = [[_printable(cell) for cell in row] for row in (self.header, *self._shown())]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        layout = "  ".join(f"{{:{a}{w}}}" for a, w in zip(self.alignment, widths, strict=True))
        lines = [layout.format(*row).rstrip() for row in cells]
        return "\n".join([self.title, *lines, *self.notes])

    def html(self) -> str:
        head = self._html_row("th", self.header)
        body = "".join(self._html_row("td", row) for row in self._shown())
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        # Notebooks would typeset a name such as $x$ but for these classes.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(self.title)}</p>'
            f"<table><thead>{head}</thead><tbody>{body}</tbody></table>{notes}</div>"
        )

    def _shown(self) -> Sequence[Sequence[str]]:
        if len(self.rows) <= _MOST_ROWS:
            return self.rows
        half = _MOST_ROWS // 2
        return [*self.rows[:half], ["..."] * len(self.header), *self.rows[-half:]]

    def _html_row(self, tag: str, row: Sequence[str]) -> str:
        sides = ("left" if side == "<" else "right" for side in self.alignment)
        cells = (
            f'<{tag} style="text-align: {side}">{escape(cell)}</{tag}>'
            for side, cell in zip(sides, row, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"


def _printable(cell: str) -> str:
    """Spell out line breaks and terminal escapes."""
    return cell if cell.isprintable() else repr(cell)[1:-1]
