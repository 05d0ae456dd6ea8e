"""Works out the expressions of a model."""

import graphlib
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_number
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.open_psa.built_ins import BUILT_INS
from rbd_editor.formats.open_psa.definitions import Definition, Namespace, Scope
from rbd_editor.formats.open_psa.elements import (
    arguments_of,
    body_of,
    number_of,
    truth_of,
    unsupported,
    word_of,
)
from rbd_editor.formats.open_psa.operations import DEVIATES, OPERATIONS
from rbd_editor.formats.open_psa.terms import Term, followed, plain

# The power of time in each unit, and its size in hours to that power.
_TIME_UNITS = {
    "hours": (1, 1.0),
    "years": (1, 8760.0),
    "hours-1": (-1, 1.0),
    "years-1": (-1, 1 / 8760),
    "fit": (-1, 1e-9),
}
_UNITS = (*_TIME_UNITS, "bool", "int", "float", "demands")


class Expressions:
    """The attributes tell what had to be assumed or converted on the way."""

    def __init__(self, parameters: Namespace, hours: float) -> None:
        self.parameters, self.hours = parameters, hours
        self.deviates: dict[str, None] = {}
        self.converted: dict[str, None] = {}
        self.unconverted: dict[str, None] = {}
        self._values: dict[Definition, Term] = {}
        for parameter in self._each_after_those_it_uses():
            term = self._term(arguments_of(parameter.element, [1])[0], parameter.scope)
            if "unit" in parameter.element.attributes:
                unit = word_of(parameter.element, "unit", _UNITS)
                self._drop_units([term] if term.unit != unit else [])
                term = replace(term, unit=unit, origin=parameter.id)
            self._values[parameter] = term

    def chance(self, holder: Element, scope: Scope, name: str) -> Term:
        """The probability that `holder` holds."""
        term = self._term(arguments_of(holder, [1])[0], scope)
        if term.fault:
            raise term.fault
        if not term.is_chance:
            cause = tr(
                '"{name}": a probability lies between 0 and 1, and {value} does not.',
                name=name,
                value=format_number(term.value, 12),
            )
            raise holder.fault(cause)
        self._drop_units([term])
        return term

    def _each_after_those_it_uses(self) -> list[Definition]:
        uses = {
            parameter: [self.parameters.meant(e, parameter.scope) for e in _uses(parameter.element)]
            for parameter in self.parameters
        }
        try:
            return list(graphlib.TopologicalSorter(uses).static_order())
        except graphlib.CycleError as error:
            looped = error.args[1][0]
            cause = tr('the parameter "{name}" depends on itself.', name=looped.name)
            raise looped.element.fault(cause) from None

    def _term(self, element: Element, scope: Scope) -> Term:
        tag = element.tag
        if tag in ("float", "int", "bool", "parameter", "system-mission-time"):
            arguments_of(element, [0])
            return self._leaf(element, scope)
        terms = [self._term(argument, scope) for argument in _operands(element)]
        if tag in ("ite", "switch"):
            return _chosen(terms)
        if broken := next((term for term in terms if term.fault), None):
            return broken
        try:
            result = self._result(element, terms)
            if math.isfinite(result.value):
                return result
        except (ArithmeticError, ValueError):
            pass
        values = ", ".join(format_number(term.value) for term in terms[:12])
        cause = tr("<{tag}> has no value for the arguments {values}.", tag=tag, values=values)
        return Term(math.nan, fault=element.fault(cause))

    def _leaf(self, element: Element, scope: Scope) -> Term:
        if element.tag == "bool":
            return Term(float(truth_of(element)))
        if element.tag in ("float", "int"):
            return Term(number_of(element, "value"))
        if element.tag == "system-mission-time":
            unit = word_of(element, "unit", ["hours", "years"]) if element.get("unit") else "hours"
            size = _TIME_UNITS[unit][1]
            return Term(self.hours / size, True, (0, 1 / size), unit=unit)
        parameter = self.parameters.meant(element, scope)
        term = self._values[parameter]
        if not element.get("unit"):
            return term
        unit = word_of(element, "unit", _UNITS)
        if term.unit not in ("", unit):
            cause = tr(
                'the parameter "{name}" is in {its}, not in {unit}.',
                name=parameter.name,
                its=term.unit,
                unit=unit,
            )
            raise element.fault(cause)
        return replace(term, unit=unit, origin=parameter.id)

    def _result(self, element: Element, terms: list[Term]) -> Term:
        tag = element.tag
        if tag in BUILT_INS:
            powers, built_in = BUILT_INS[tag]
            return built_in(*self._in_one_unit(terms, powers[len(terms)]))
        self._drop_units(terms)
        values = [term.value for term in terms]
        if tag in OPERATIONS:
            return followed(tag, plain(float(OPERATIONS[tag][1](*values)), terms), terms)
        self.deviates[tag] = None
        result = plain(DEVIATES[tag][1](*values), terms)
        is_first = tag == "normal-deviate" or (tag, len(terms)) == ("lognormal-deviate", 3)
        return replace(terms[0], unit="", origin="") if is_first else result

    def _in_one_unit(self, terms: list[Term], powers: Sequence[int]) -> Iterator[Term]:
        """That of the time, where it is stated. Otherwise the author may have converted by hand."""
        time_power, time_size = _TIME_UNITS.get(terms[-1].unit, (0, 1.0))
        for term, power in zip(terms, powers, strict=True):
            its_power, size = _TIME_UNITS.get(term.unit, (None, 1.0))
            if time_power != 1 or its_power != power:
                self._drop_units([term])
            elif not math.isclose(factor := size / time_size**power, 1):
                self.converted[term.origin or "system-mission-time"] = None
                term = followed("mul", plain(term.value * factor, [term]), [term, Term(factor)])
            yield term

    def _drop_units(self, terms: Sequence[Term]) -> None:
        for term in terms:
            if term.origin and _TIME_UNITS.get(term.unit, (0, 1))[1] != 1:
                self.unconverted[term.origin] = None


def _uses(element: Element) -> Iterator[Element]:
    waiting = body_of(element)
    while waiting:
        inner = waiting.pop()
        waiting += inner.children
        if inner.tag == "parameter":
            yield inner


def _operands(element: Element) -> Sequence[Element]:
    tag = element.tag
    if operation := OPERATIONS.get(tag) or DEVIATES.get(tag):
        return arguments_of(element, operation[0])
    if tag == "periodic-test" and len(element.children) == 11:
        raise element.fault(tr("<periodic-test> with 11 arguments is not supported."))
    if tag in BUILT_INS:
        return arguments_of(element, BUILT_INS[tag][0])
    if tag == "ite":
        return arguments_of(element, [3])
    if tag == "switch":
        *cases, otherwise = arguments_of(element, None)
        if other := next((case for case in cases if case.tag != "case"), None):
            raise other.fault(tr("<{tag}> stands where <case> should.", tag=other.tag))
        return [*(part for case in cases for part in arguments_of(case, [2])), otherwise]
    if tag == "histogram":
        cause = tr("<histogram> is not supported, as programs differ on its bins. Give its mean.")
        raise element.fault(cause)
    raise unsupported(element)


def _chosen(terms: Sequence[Term]) -> Term:
    """Conditions and their values alternate; the last term holds if no condition does."""
    chosen, varies = terms[-1], False
    for condition, term in zip(terms[:-1:2], terms[1::2], strict=True):
        if condition.fault:
            return condition
        varies |= condition.varies
        if condition.value:
            chosen = term
            break
    return replace(chosen, varies=True, line=None, causes=()) if varies else chosen
