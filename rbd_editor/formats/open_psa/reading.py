"""Reads a model into a project that has one fault tree for each top gate."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.common.listing import listed
from rbd_editor.common.numbers import format_exactly
from rbd_editor.formats.exchange.contract import Choices, Imported, Source
from rbd_editor.formats.exchange.trees import branches_of, summary, unused_note
from rbd_editor.formats.exchange.xml import Element
from rbd_editor.formats.open_psa import HOLDS_AT, MISSION_TIME
from rbd_editor.formats.open_psa.definitions import Definition, Model
from rbd_editor.formats.open_psa.elements import (
    arguments_of,
    attributes_of,
    body_of,
    label_of,
    number_of,
    truth_of,
    unsupported,
)
from rbd_editor.formats.open_psa.expressions import Expressions
from rbd_editor.formats.open_psa.formulas import BlockData, Formula, Nodes
from rbd_editor.formats.open_psa.groups import failures_of
from rbd_editor.formats.open_psa.terms import Term, fixed
from rbd_editor.model.copying import free_labels

# A year: what the other programs that read this format assume.
_USUAL_HOURS = 8760.0


def read(sources: Sequence[Source], choices: Choices) -> Imported:
    return _Reading(sources, choices).imported()


class _Reading:
    def __init__(self, sources: Sequence[Source], choices: Choices) -> None:
        self.source, self.model = sources[0], Model(sources)
        stated = (choices.time, *(_hours_in(root, MISSION_TIME) for root in self.model.roots))
        self.stated_hours = next((hours for hours in stated if hours is not None), None)
        self.hours = _USUAL_HOURS if self.stated_hours is None else self.stated_hours
        self.expressions = Expressions(self.model.parameters, self.hours)
        self.nodes = Nodes(self.model.events)
        self.chances: dict[str, Term] = {}
        self.stand_ins: dict[str, str] = {}
        self.without_chance: dict[str, Definition] = {}
        self._add_groups()
        for event in self.model.events:
            if not event.group:
                self.nodes.add(self._block(event), event.element)

    def imported(self) -> Imported:
        gates = {event.id: event for event in self.model.events if event.kind == "gate"}
        if not gates:
            cause = tr("it defines no gate. Import it together with the file of its fault tree.")
            raise self.source.fault(cause)
        blocks = self.nodes.blocks
        fed = {name for block in blocks.values() for name in block.get("inputs", ())}
        tops = [gate for name, gate in gates.items() if name not in fed]
        branches = branches_of(
            [top.id for top in tops],
            blocks,
            lambda name, cause: gates.get(name, next(iter(gates.values()))).element.fault(cause),
        )
        uses = Counter(name for branch in branches for name in branch)
        if bare := next((d for name, d in self.without_chance.items() if name in uses), None):
            cause = tr(
                'the basic event "{name}" has no probability. Give it one, or import the file '
                "that has it too.",
                name=bare.name,
            )
            raise bare.element.fault(cause)
        chances = {name: term for name, term in self.chances.items() if name in uses}
        frozen = [name for name, term in chances.items() if not term.law()]
        frozen += self._written_for_one_time(chances)
        caveats = list(self._caveats(chances, frozen))
        varies = any(term.varies for term in chances.values())
        project = self.source.project(
            {
                **self._heading(caveats),
                "mission_time": self.hours if varies or self.stated_hours is not None else 1,
                **self._trees(tops, branches, uses),
            }
        )
        notes = [*self._notes(tops, uses, varies), *caveats]
        return Imported(project, summary(project, tr("Open-PSA")), notes, tied_to_time=bool(frozen))

    def _block(self, event: Definition) -> BlockData:
        if event.kind == "gate":
            return Formula(event, self.model.events, self.nodes, self.stand_ins).block()
        if event.kind == "house-event":
            value = arguments_of(event.element, [0, 1])
            if value and value[0].tag not in ("constant", "bool"):
                raise unsupported(value[0])
            return event.block() | {"kind": "house", "occurred": any(map(truth_of, value))}
        if not body_of(event.element) and not event.element.text:
            self.without_chance[event.id] = event
            return event.block()
        chance = self.expressions.chance(event.element, event.scope, event.name)
        if HOLDS_AT in attributes_of(event.element) and not chance.varies:
            self.chances[event.id] = chance
            return self._for_one_time(event.block(), chance)
        return self._event(event.block(), chance)

    def _event(self, block: BlockData, chance: Term) -> BlockData:
        self.chances[block["id"]] = chance
        law = chance.law()
        return block | {"life": law} if law else self._for_one_time(block, chance)

    def _for_one_time(self, block: BlockData, chance: Term) -> BlockData:
        caveat = tr("(Q at {time} h only)", time=format_exactly(self.hours))
        description = f"{caveat}\n{block.get('description', '')}".strip()
        life = fixed(chance.value) | {"holds_at": self.hours}
        return block | {"description": description[: limits.TEXT_LENGTH], "life": life}

    def _add_groups(self) -> None:
        """A member keeps its id for its own failure, and a gate joins that with the common ones."""
        members_of: dict[Definition | None, list[Definition]] = defaultdict(list)
        for event in self.model.events:
            members_of[event.group].append(event)
        for group in self.model.groups:
            members = members_of[group]
            causes: dict[str, list[str]] = {member.id: [] for member in members}
            for failure in failures_of(group, members, self.expressions):
                ids = [member.id for member in failure.members]
                if len(ids) == 1:
                    block = {"id": ids[0]}
                elif len(ids) == len(members):
                    block = group.block() | {"id": self.nodes.free.claim(group.id)}
                else:
                    name = f"{group.id} [{' '.join(ids)}]"[: limits.NAME_LENGTH]
                    block = {"id": self.nodes.free.claim(name)}
                self.nodes.add(self._event(block, failure.chance), group.element)
                for name in ids:
                    causes[name].append(block["id"])
            for name, inputs in causes.items():
                label = tr("{name}, from any cause", name=name)[: limits.NAME_LENGTH]
                gate = {"name": label, "kind": "or", "inputs": inputs}
                self.stand_ins[name] = self.nodes.new(f"{name}-any", gate, group.element)

    def _trees(
        self, tops: Sequence[Definition], branches: Sequence[Sequence[str]], uses: Counter[str]
    ) -> dict[str, Any]:
        """A basic event that is in several trees is one shared item."""
        blocks = dict(self.nodes.blocks)
        shared = {name: {"life": blocks[name]["life"]} for name in self.chances if uses[name] > 1}
        for name in shared:
            blocks[name] = blocks[name] | {"kind": "shared", "item": name}
            del blocks[name]["life"]
        homes = [top.scope.path.partition(".")[0] for top in tops]
        tops_in, names = Counter(homes), free_labels([])
        trees = [
            {
                "name": names.claim(home if home and tops_in[home] == 1 else top.id),
                "type": "fault_tree",
                "top": top.id,
                "gates": [blocks[name] for name in branch if "inputs" in blocks[name]],
                "events": [blocks[name] for name in branch if "inputs" not in blocks[name]],
            }
            for top, home, branch in zip(tops, homes, branches, strict=True)
        ]
        return {"shared": shared, "diagrams": trees}

    def _heading(self, caveats: Sequence[str]) -> dict[str, str]:
        """What limits the figures' meaning goes into the description, and so into every report."""
        root = self.model.roots[0]
        title = label_of(root) or root.get("name") or self.source.title
        labels = [label_of(tree) for tree in self.model.fault_trees.values()]
        description = "\n".join(filter(None, [*caveats, *labels]))
        return {
            "title": title[: limits.NAME_LENGTH],
            "description": description[: limits.TEXT_LENGTH],
        }

    def _caveats(self, chances: dict[str, Term], frozen: Sequence[str]) -> Iterator[str]:
        if frozen:
            yield tr(
                "No life law follows the probability of {names} through time, so it is fixed at "
                "its value for {time} h. Figures hold at that time only.",
                names=listed(frozen),
                time=format_exactly(self.hours),
            )
        if restored := [name for name, term in chances.items() if term.restored]:
            yield tr(
                "The probability of {names} allows for repair (GLM, periodic-test). Q is therefore "
                "the unavailability, and the lives and hazard are not those of the system.",
                names=listed(restored),
            )

    def _written_for_one_time(self, used: Collection[str]) -> list[str]:
        """The events that were exported as a number, for want of a formula."""
        names = []
        for event in self.model.events:
            if event.id in used and (hours := _hours_in(event.element, HOLDS_AT)) is not None:
                if hours != self.hours:
                    cause = tr(
                        'the probability of "{name}" holds at {hours} h only. For another time, '
                        "export the project again with that mission time.",
                        name=event.name,
                        hours=format_exactly(hours),
                    )
                    raise event.element.fault(cause)
                names.append(event.id)
        return names

    def _notes(self, tops: Sequence[Definition], uses: Counter[str], varies: bool) -> Iterator[str]:
        expressions = self.expressions
        if varies and self.stated_hours is None:
            yield tr("The file states no mission time, so 8760 h (a year) is assumed.")
        if len(tops) > 1:
            yield tr(
                "There are {n} top gates, and each has a diagram: {names}.",
                n=len(tops),
                names=listed([top.id for top in tops]),
            )
        if self.model.redefined:
            text = tr(
                "Defined more than once: {names}. A group's or else the last definition holds.",
                names=listed(self.model.redefined),
            )
            yield text
        yield from unused_note([e.id for e in self.model.events if e.id not in uses])
        if groups := [group.id for group in self.model.groups]:
            text = tr(
                "Common causes became events, with an OR gate for each member: {names}.",
                names=listed(groups),
            )
            yield text
        if expressions.deviates:
            text = tr(
                "Each uncertain value ({names}) is taken at its mean; its spread is left out.",
                names=", ".join(expressions.deviates),
            )
            yield text
        if expressions.converted:
            yield tr(
                "Converted to the unit of the time that goes with it: {names}.",
                names=listed(expressions.converted),
            )
        if expressions.unconverted:
            yield tr(
                "Not in hours, and used as written, without conversion: {names}.",
                names=listed(expressions.unconverted),
            )


def _hours_in(element: Element, name: str) -> float | None:
    for attribute in (one for holder in element.all("attributes") for one in holder.children):
        if attribute.get("name") == name:
            return number_of(attribute, "value")
    return None
