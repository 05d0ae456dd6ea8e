"""Short ways to write the files of other programs, and to ask SCRAM."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

import rbd_editor as rbd
from rbd_editor.common.errors import InputError
from rbd_editor.formats.exchange.contract import Choices, Source
from rbd_editor.formats.exchange.importing import read_sources

needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")

_TOKEN = re.compile(r"([\w-]+)((?:\[\w+=[^\]]*\])*)\(|\)|[^\s()]+")


def xml(short, leaf="parameter"):
    """`and(A or[min=2](B 0.5 t))`: a number is a float, t the mission time, and a name a `leaf`."""
    parts, opened = [], []
    for token in _TOKEN.finditer(short):
        word = token[0]
        if token[1]:
            opened.append(token[1])
            attributes = re.sub(r"\[(\w+)=([^\]]*)\]", r' \1="\2"', token[2])
            parts.append(f"<{token[1]}{attributes}>")
        elif word == ")":
            parts.append(f"</{opened.pop()}>")
        elif word == "t":
            parts.append("<system-mission-time/>")
        elif re.match(r"[-\d]", word):
            parts.append(f'<float value="{word}"/>')
        else:
            parts.append(f'<{leaf} name="{word}"/>')
    return "".join(parts)


def gate(name, formula, more=""):
    return f'<define-gate name="{name}" {more}>{xml(formula, "event")}</define-gate>\n'


def event(name, chance, more=""):
    return f'<define-basic-event name="{name}" {more}>{xml(str(chance))}</define-basic-event>\n'


def events(**chances):
    return "".join(event(name, chance) for name, chance in chances.items())


def parameter(name, value, unit=""):
    unit = unit and f'unit="{unit}"'
    return f'<define-parameter name="{name}" {unit}>{xml(str(value))}</define-parameter>\n'


def group(model, members, chance, factors, name="G"):
    listed = "".join(f'<basic-event name="{member}"/>' for member in members)
    body = xml(f"distribution({chance}) factors({factors})")
    head = f'<define-CCF-group name="{name}" model="{model}">'
    return f"{head}<members>{listed}</members>{body}</define-CCF-group>\n"


def model(*definitions, outside=""):
    """The first definition is on line 3."""
    tree = f'<define-fault-tree name="FT">\n{"".join(definitions)}</define-fault-tree>\n'
    return f"<opsa-mef>\n{tree}{outside}</opsa-mef>\n"


def one_event(chance, *more):
    return model(gate("Top", "A"), event("A", chance), *more)


def read(*contents, time=None, suffix=".xml"):
    sources = [
        Source(Path(f"file{number}{suffix}"), text.encode() if isinstance(text, str) else text)
        for number, text in enumerate(contents, 1)
    ]
    return read_sources(sources, Choices(time=time))


def refusal(*contents, **options):
    with pytest.raises(InputError) as caught:
        read(*contents, **options)
    return str(caught.value)


def q_of(imported, time=None, diagram=None):
    project = getattr(imported, "project", imported)
    return rbd.evaluate(project, time, diagram=diagram).unreliability[0]


def scram(path, time):
    """The top event's probability, to six digits. SCRAM first checks the file by its schema."""
    options = f"--bdd --probability true --ccf true --limit-order 1 --mission-time {time}"
    done = subprocess.run(
        ["scram", *options.split(), path], capture_output=True, timeout=60, check=False
    )
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    (result,) = ElementTree.fromstring(done.stdout).iter("sum-of-products")
    return float(result.get("probability"))
