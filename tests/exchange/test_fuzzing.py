"""A damaged file is read or refused with its name, and what is read can be evaluated."""

import contextlib
import random
import re

import pytest

from rbd_editor.common.errors import InputError, RbdError
from rbd_editor.formats.open_psa.built_ins import BUILT_INS
from rbd_editor.formats.open_psa.operations import DEVIATES, OPERATIONS
from tests.exchange.files import events, gate, group, model, one_event, parameter, q_of, read
from tests.exchange.test_galileo import TREE

OPEN_PSA = model(
    gate("Top", "or(cardinality[min=1][max=2](A B C) iff(D E) imply(P.G F))"),
    f'<define-component name="P" role="private">{gate("G", "atleast[min=2](A D E)")}',
    "</define-component>",
    group("MGL", "ABC", "exponential(p t)", "factor[level=2](0.1) factor(0.2)"),
    events(D="GLM(0.01 p 0.1 t)", E="periodic-test(p 0.1 720 0 t)", F="Weibull(900 2 0 t)"),
    parameter("p", "switch(case(lt(1 2) lognormal-deviate(1e-3 3 0.9)) 0)", "hours-1"),
)
GALILEO = TREE.replace("prob=0.01", "wsp D E; D lambda=1 phases=2; E lambda=2 dorm=0.5 repair=1")
EXTREMES = ["0", "-1", "1", "0.5", "2", "1e308", "-1e308", "1e-320", "1e-200", "1e200", "1e18"]
ODD = [*EXTREMES, "", "nan", "9" * 5000, "\x00", "泵", "{}", "<", "&", '"', ";", "=", "/*", "."]


def damaged(rng, text):
    tokens = re.findall(r"[\w.+-]+|.", text, re.DOTALL)
    numbers = [i for i, token in enumerate(tokens) if token[0].isdigit()]
    values = [i for i, token in enumerate(tokens) if token[0].isalnum() and tokens[i - 1] in '"=']
    for _ in range(rng.randint(1, 2)):
        way = rng.randrange(4)
        if way == 0:
            tokens[rng.choice(numbers)] = rng.choice(EXTREMES)
        elif way == 1:
            tokens[rng.choice(values)] = rng.choice([tokens[rng.choice(values)], rng.choice(ODD)])
        elif way == 2:
            old, new = rng.sample([token for token in tokens if token[1:]], 2)
            tokens = [new if token == old else token for token in tokens]
        else:
            tokens[rng.randrange(len(tokens))] = rng.choice(ODD)
    return "".join(tokens)


def is_read(text, suffix=".xml", evaluate=True):
    try:
        imported = read(text, suffix=suffix)
    except InputError as error:
        said = str(error)
    else:
        with contextlib.suppress(RbdError):
            assert not evaluate or 0 <= q_of(imported) <= 1, text
        return True
    assert said.startswith("file1"), text
    return False


@pytest.mark.parametrize(("text", "suffix"), [(OPEN_PSA, ".xml"), (GALILEO, ".dft")], ids=[1, 2])
def test_damaged_files(text, suffix):
    rng = random.Random(1)
    assert is_read(text, suffix)
    outcomes = [is_read(damaged(rng, text), suffix, number % 10 == 0) for number in range(250)]
    assert set(outcomes) == {True, False}


def random_expression(rng, depth, numbers):
    if not depth or rng.random() < 0.3:
        return rng.choice([*numbers, "t", "t", "t"])
    counts = {name: known[0] for name, known in (OPERATIONS | DEVIATES | BUILT_INS).items()}
    name = rng.choice([*counts, *[*BUILT_INS, "mul", "sub", "div", "exp", "neg"] * 5])
    count = rng.choice(list(counts[name] or [1, 2, 2, 3]))
    return f"{name}({' '.join(random_expression(rng, depth - 1, numbers) for _ in range(count))})"


def test_extreme_expressions():
    rng = random.Random(2)
    outcomes = [is_read(one_event(random_expression(rng, 2, EXTREMES))) for _ in range(250)]
    assert set(outcomes) == {True, False}


TIMES = "t|t|mul(T 0.7)|div(T 2)|add(T 0.3)|sub(T 0.3)|sub(2 T)|neg(neg(T))|add(T T)|mul(T T)"
CHANCES = (
    "exponential(0.3 T)|Weibull(2 0.7 0.3 T)|GLM(0.1 0.7 0.3 T)|GLM(0 0.3 2 T)|exp(neg(T))|0.3|"
    "sub(1 Q)|sub(1 Q)|sub(1 Q)|sub(1 Q Q)|sub(Q 0.01)|mul(Q Q)|mul(0.7 Q)|mul(1 Q)|mul(Q 1.1)|"
    "div(Q 2)|div(0.01 Q)|mean(Q Q)|normal-deviate(Q 0.01)|ite(1 Q Q)|ite(lt(T 1) Q Q)"
)


def test_a_law_that_is_recognised_gives_the_value_of_its_expression():
    rng, followed = random.Random(3), 0
    for _ in range(300):
        chance = "Q"
        for _ in range(3):
            chance = re.sub(r"\bQ\b", lambda _: rng.choice(CHANCES.split("|")), chance)
            chance = re.sub(r"\bT\b", lambda _: rng.choice(TIMES.split("|")), chance)
        chance = re.sub(r"\bT\b", "t", chance.replace("Q", "exponential(2 t)"))
        with contextlib.suppress(InputError):
            if not (early := read(one_event(chance), time=0.6)).tied_to_time:
                late = read(one_event(re.sub(r"\bt\b", "1.7", chance)))
                assert q_of(early, 1.7) == pytest.approx(q_of(late), rel=1e-9), chance
                followed += 1
    assert followed > 50
