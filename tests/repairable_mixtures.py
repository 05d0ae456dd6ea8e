"""Random repairable systems with every kind of block, small enough for a Markov chain."""

from rbd_editor.model.project import Project
from tests.builders import exponential, links_of, weibull

SHAPES = ("start>A,B>end", "start>A>B>end", "start>A,B>C>end", "start>A>B>end start>C>end")


def constant(value):
    return {"kind": "constant", "value": value}


def lognormal(mu, sigma):
    return {"kind": "lognormal", "mu": mu, "sigma": sigma}


def random_law(rng, mean):
    return rng.choice(
        [
            exponential(1 / mean),
            weibull(rng.uniform(0.8, 3), mean),
            {"kind": "gamma", "shape": 2, "scale": mean / 2},
            {"kind": "normal", "mean": mean, "sd": mean / 2},
            {"kind": "truncated_normal", "mean": mean, "sd": mean},
            {"kind": "rayleigh", "scale": mean},
            {"kind": "logistic", "location": mean, "scale": mean / 4},
            {"kind": "competing", "parts": [exponential(0.3 / mean), weibull(3, 1.5 * mean)]},
        ]
    )


def maintained(project, rng):
    """With delays, and with replacement by age or by interval."""

    def plan():
        policy, delay = (
            rng.choice(["age", "age", "interval"]),
            rng.choice([None, random_law(rng, 0.4)]),
        )
        planned = {"every": rng.choice([1, 2]), "policy": policy, "duration": constant(0.2)}
        return {"delay": delay, **(planned if rng.random() < 0.7 else {})}

    data = project.model_dump(by_alias=True, exclude_unset=True)
    data["shared"]["S"]["maintenance"] = plan()
    for diagram in data["diagrams"][:2]:
        for block in diagram["blocks"]:
            if block.get("repair"):
                block["maintenance"] = plan()
    return Project.model_validate(data)


def random_repairable(rng, any_laws=False, repaired=0.85):
    """With any laws, units that act on one another are not repaired: no exact method has that."""

    def law(low, high):
        mean = rng.uniform(low, high)
        return random_law(rng, mean) if any_laws else exponential(1 / mean)

    def unit(share=repaired):
        return {"life": law(1.5, 5), "repair": law(0.3, 1) if rng.random() < share else None}

    def block(inner):
        coupled = 0 if any_laws else repaired
        kind = rng.choice(["one", "group", "row", "load", "standby", "shared", "sub", "chain"])
        if kind == "group":
            return {
                "kind": "group",
                "n": 2,
                "k": rng.randint(1, 2),
                "beta": rng.choice([0, 0.3]),
                **unit(),
            }
        if kind == "row" and not inner:
            rule = rng.choice(["consecutive_good", "consecutive_failed"])
            return {"kind": "group", "n": 3, "k": 2, "rule": rule, **unit()}
        if kind == "load":
            return {
                "kind": "load_sharing",
                "n": 2,
                "k": 1,
                "exponent": rng.uniform(0, 2),
                **unit(coupled),
            }
        if kind == "standby":
            spare = unit(coupled) | {"dormant": rng.choice([None, law(3, 9)])}
            return {
                "kind": "standby",
                "units": [unit(coupled), spare],
                "switch": rng.choice([1, 0.7]),
            }
        if kind == "shared":
            return {"kind": "shared", "item": "S"}
        if kind in ("sub", "chain") and not inner:
            return {
                "kind": "subdiagram",
                "diagram": "Inner" if kind == "sub" or not repaired else "Chain",
            }
        return {**unit(), "duty": rng.choice([1, 0.5])}

    def diagram(name, shape, inner):
        blocks = [{"id": name, **block(inner)} for name in "ABC" if name in shape]
        causes = []
        if rng.random() < 0.3:
            twin = unit()
            blocks[:2] = {"id": "A", **twin}, {"id": "B", **twin}
            causes.append({"name": "K", "beta": rng.uniform(0.1, 0.5), "members": ["A", "B"]})
        return {"name": name, "blocks": blocks, "links": links_of(shape), "common_causes": causes}

    chain = {
        "name": "Chain",
        "type": "markov",
        "states": [{"id": "a"}, {"id": "b"}, {"id": "c", "up": False}],
        "transitions": [
            {"from": a, "to": b, "rate": rng.uniform(0.3, 2)} for a, b in ("ab", "ba", "bc", "ca")
        ],
    }
    diagrams = [diagram("System", rng.choice(SHAPES), False), diagram("Inner", SHAPES[0], True)]
    return Project.model_validate({"shared": {"S": unit()}, "diagrams": [*diagrams, chain]})
