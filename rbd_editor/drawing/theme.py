"""Colours. Hues are Okabe and Ito's, which colour-blind readers can tell apart.

Nothing rests on hue alone: a state also has its own mark or line style, for a grey printer.
"""

from dataclasses import dataclass

from rbd_editor.present.sections import Tone


@dataclass(frozen=True)
class Theme:
    paper: str
    panel: str
    grid: str
    ink: str
    soft_ink: str
    line: str
    block: str
    note: str
    accent: str
    good: str
    warning: str
    bad: str
    lines: tuple[str, ...]

    def colour_of(self, tone: Tone) -> str:
        colours = {Tone.GOOD: self.good, Tone.WARNING: self.warning, Tone.BAD: self.bad}
        return colours.get(tone, self.ink)


LIGHT = Theme(
    paper="#ffffff",
    panel="#f3f4f6",
    grid="#d9dde3",
    ink="#1c2430",
    soft_ink="#5b6675",
    line="#4a5565",
    block="#f8fafc",
    note="#fff8d6",
    accent="#0072b2",
    good="#00785a",
    warning="#946200",
    bad="#c24400",
    lines=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5b6675"),
)
DARK = Theme(
    paper="#1b1e23",
    panel="#272b32",
    grid="#3a404a",
    ink="#e8ebf0",
    soft_ink="#a3acb9",
    line="#aab3c0",
    block="#2c323b",
    note="#45402a",
    accent="#56b4e9",
    good="#3fcf9f",
    warning="#e6b23c",
    bad="#ff8a50",
    lines=("#56b4e9", "#ff8a50", "#3fcf9f", "#e39ac4", "#f0e442", "#8f9bff", "#a3acb9"),
)
