"""Finds the limit that holds for a stress."""

from collections import defaultdict

from rbd_editor.common.i18n import mark
from rbd_editor.common.spelling import folded
from rbd_editor.model.studies.derating import DeratingStudy, Stress

VOLTAGE, CURRENT, POWER = mark("Voltage"), mark("Current"), mark("Power")
TEMPERATURE = mark("Temperature")
# So that a rule holds for a list in another language.
SPELLINGS = {
    VOLTAGE: ("voltage", "spannung", "电压", "電壓"),
    CURRENT: ("current", "strom", "电流", "電流"),
    POWER: ("power", "leistung", "功率"),
    TEMPERATURE: ("temperature", "temp", "temperatur", "温度", "溫度"),
}
_USUAL = {word: words[0] for words in SPELLINGS.values() for word in words}


def _key(text: str) -> str:
    plain = folded(text).rstrip(".")
    return _USUAL.get(plain, plain)


class Rules:
    """A rule for both type and stress comes first; then the stricter of those for either."""

    def __init__(self, study: DeratingStudy) -> None:
        self._study = study
        self._values: dict[tuple[str, str, str], list[float]] = defaultdict(list)
        for rule in study.rules:
            for name, value in (("limit", rule.limit), ("margin", rule.margin)):
                if value is not None:
                    self._values[name, _key(rule.part_type), _key(rule.stress)].append(value)

    def limit_of(self, row: Stress) -> float | None:
        return min(self._nearest("limit", row), default=self._study.limit)

    def margin_of(self, row: Stress) -> float | None:
        return max(self._nearest("margin", row), default=self._study.margin)

    def unused(self) -> list[str]:
        """Those that match no row, as a misspelt one does."""
        pairs = {(_key(row.part_type), _key(row.stress)) for row in self._study.stresses}
        pairs |= {each for a, b in pairs for each in ((a, ""), ("", b), ("", ""))}
        return [
            " / ".join(filter(None, (rule.part_type, rule.stress)))
            for rule in self._study.rules
            if pairs and (_key(rule.part_type), _key(rule.stress)) not in pairs
        ]

    def _nearest(self, name: str, row: Stress) -> list[float]:
        part_type, stress = _key(row.part_type), _key(row.stress)
        for keys in (
            {(part_type, stress)},
            {(part_type, ""), ("", stress)} - {("", "")},
            {("", "")},
        ):
            if values := [value for key in keys for value in self._values.get((name, *key), ())]:
                return values
        return []
