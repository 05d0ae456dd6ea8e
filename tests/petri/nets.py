"""Small nets, written as transitions between places."""

import random

from rbd_editor.model.parsing import parse
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project


def rate(value):
    return {"kind": "exponential", "rate": value}


def fixed_time(value):
    return {"kind": "constant", "value": value}


def net_of(tokens, down=None, name="Net", **transitions):
    """A transition is "a 2*b !c > d", alone or with its delay (a law) or its weight (a number)."""
    places, rows, arcs = dict(tokens), [], []
    for id_, given in transitions.items():
        text, *more = [given] if isinstance(given, str) else given
        rows.append(
            {"id": id_} | {"weight" if isinstance(x, int | float) else "delay": x for x in more}
        )
        for side, words in enumerate(text.split(">")):
            for word in words.split():
                weight, _, place = word.lstrip("!").rpartition("*")
                places.setdefault(place, 0)
                source, target = (id_, place) if side else (place, id_)
                arc = {"from": source, "to": target, "inhibitor": word.startswith("!")}
                arcs.append(arc | {"weight": int(weight or 1)})
    listed = [{"id": id_, "tokens": n} for id_, n in places.items()]
    return parse(
        PetriNet, {"name": name, "places": listed, "transitions": rows, "arcs": arcs, "down": down}
    )


def project_of(*diagrams, **settings):
    return parse(Project, {"mission_time": 800, **settings, "diagrams": list(diagrams)})


def standby(life=None, repair=None):
    """A running unit and a cold spare, behind a switch that works 9 times in 10."""
    more = {"mend": ("Down > Running", repair)} if repair else {}
    return net_of(
        {"Running": 1, "Spare": 1},
        "Down",
        fail=("Running > Demand", life or rate(1e-3)),
        switch=("Demand Spare > Running", 9),
        stick=("Demand Spare > Down", 1),
        run_out="Demand !Spare > Down",
        **more,
    )


def random_arcs(chance: random.Random, places, inhibitors=0.3, conserving=False):
    def some(count):
        return " ".join(chance.choice(places) for _ in range(count))

    taken = chance.randint(1, 2)
    bar = f"!{chance.randint(1, 3)}*{chance.choice(places)}" * (chance.random() < inhibitors)
    return f"{some(taken)} {bar} > {some(taken if conserving else chance.randint(0, 3))}"
