"""Units in which life is measured, and the factors between them."""

from fractions import Fraction

# In eV/K, and in °C.
BOLTZMANN = 8.617333262e-5
ABSOLUTE_ZERO = -273.15
# Each unit's spellings, what it measures, and its size in hours or kilometres.
_UNITS = (
    ("s sec secs second seconds 秒", "time", Fraction(1, 3600)),
    ("min mins minute minutes 分钟 分鐘", "time", Fraction(1, 60)),
    ("h hr hrs hour hours 小时 小時 时 時", "time", Fraction(1)),
    ("d day days 天 日", "time", Fraction(24)),
    ("wk w week weeks 周 週", "time", Fraction(168)),
    ("mo month months 月 个月 個月", "time", Fraction(730)),
    ("y a yr yrs year years 年", "time", Fraction(8760)),
    ("km kilometre kilometres kilometer kilometers 公里 千米", "distance", Fraction(1)),
    ("mi mile miles 英里", "distance", Fraction("1.609344")),
    ("cycles cycle 次 循环 循環", "cycles", Fraction(1)),
)
_BY_SPELLING = {word: (measure, size) for words, measure, size in _UNITS for word in words.split()}
USUAL_UNITS = tuple(words.split()[0] for words, _, _ in _UNITS)


def conversion(source: str, target: str) -> Fraction | None:
    """How many of `target` make one `source`; None if they measure different things."""
    source, target = source.strip().casefold(), target.strip().casefold()
    measure, size = _BY_SPELLING.get(source, (f"own {source}", Fraction(1)))
    other_measure, other_size = _BY_SPELLING.get(target, (f"own {target}", Fraction(1)))
    return size / other_size if measure == other_measure else None
