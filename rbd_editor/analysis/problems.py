"""What is missing or doubtful in a diagram that is valid as a file."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from rbd_editor.analysis.nest import Copy, Nest
from rbd_editor.analysis.prediction.problems import prediction_problems
from rbd_editor.analysis.problem import Problem
from rbd_editor.analysis.state_problems import doubts_of_chain, faults_of_chain
from rbd_editor.analysis.tied_laws import stale_laws
from rbd_editor.analysis.tree_problems import doubts_of_tree, faults_of_tree
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common.i18n import tr
from rbd_editor.common.listing import listed
from rbd_editor.common.numbers import format_number
from rbd_editor.engine.compiler import Structure
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.location_scale import ExtremeValue, Logistic
from rbd_editor.laws.normal_family import Normal
from rbd_editor.model.blocks import Block, Component, Equipment, Junction, Standby, StandbyUnit
from rbd_editor.model.dependence import fail_alike
from rbd_editor.model.diagram import END, START, Diagram
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.model.state_model import StateModel
from rbd_editor.model.subdiagrams import uses_in

__all__ = ["Problem", "fatal_problems", "warnings_of"]

_REACHING_BELOW_ZERO = {Normal, Logistic, ExtremeValue}


def fatal_problems(nest: Nest) -> list[Problem]:
    top, problems = nest.top, []
    in_use = top.family(used_only=True)
    ties = [(copy.diagram, cause) for copy in in_use for cause in copy.diagram.common_causes]
    ties += [tie for item in sorted(top.all_items) for tie in nest.ties_of_items.get(item, ())]
    for copy in (copy for copy in in_use if not copy.structure.connected):
        problems += _why_no_result(copy, nest)
    for diagram, cause in {(d.name, c.name): (d, c) for d, c in ties}.values():
        first, *others = diagram.pick(cause.members)
        if odd := next((b for b in others if not fail_alike(nest.project, first, b)), None):
            text = tr(
                'The members of the common cause "{name}" must have the same law and duty, but '
                '"{a}" and "{b}" differ.',
                name=cause.name,
                a=first.label,
                b=odd.label,
            )
            problems.append(_placed(Problem(text, cause.members, fatal=True), diagram, nest))
    for chain in nest.chains(used_only=True):
        problems += [
            _placed(problem, chain, nest) for problem in _of_states(nest, chain, fatal=True)
        ]
    return list(dict.fromkeys(problems))


def _why_no_result(copy: Copy, nest: Nest) -> list[Problem]:
    diagram = copy.diagram
    if isinstance(copy.structure, TreeStructure):
        return [_placed(fault, diagram, nest) for fault in faults_of_tree(diagram, copy.structure)]
    if copy is nest.top:
        return [Problem(tr("No path leads from start to end."), fatal=True)]
    text = tr('No path leads from start to end in the subdiagram "{name}".', name=diagram.name)
    return [Problem(text, fatal=True, diagram=diagram.name)]


def warnings_of(nest: Nest) -> list[Problem]:
    problems = list(stale_laws(nest.project, nest.top.diagram))
    problems += prediction_problems(nest.project, nest.top.diagram)
    for copy, label, blocks, state in nest.forcings():
        text = (
            tr('"{name}" is forced failed.', name=label)
            if state == "failed"
            else tr('"{name}" is forced working.', name=label)
        )
        if isinstance(copy.structure, TreeStructure):
            text = (
                tr('"{name}" is forced to have occurred.', name=label)
                if state == "failed"
                else tr('"{name}" is forced not to occur.', name=label)
            )
        problems.append(_placed(Problem(text, blocks, what_if=True), copy.diagram, nest))
    for copy in {copy.diagram.name: copy for copy in nest.top.family()}.values():
        found = [*_doubts_of_structure(copy), *_negative_lives(nest.project, copy.blocks)]
        found += _held_at_one_time(nest.project, copy.blocks)
        problems += [_placed(problem, copy.diagram, nest) for problem in found]
    for chain in nest.chains():
        problems += [
            _placed(problem, chain, nest) for problem in _of_states(nest, chain, fatal=False)
        ]
    return [*problems, *_system_inside_another(nest)]


def _doubts_of_structure(copy: Copy) -> Iterator[Problem]:
    diagram, structure = copy.diagram, copy.structure
    if isinstance(structure, TreeStructure):
        yield from doubts_of_tree(diagram, structure)
        return
    yield from _loose_blocks(diagram, structure)
    if structure.has_odd_links:
        yield from _idle_links(diagram)


def _of_states(nest: Nest, model: StateModel, fatal: bool) -> Iterator[Problem]:
    if isinstance(model, MarkovDiagram):
        return faults_of_chain(model) if fatal else doubts_of_chain(model)
    # Imported here, since most projects have no net and a command should start quickly.
    from rbd_editor.analysis.nets.problems import doubts_of_net, faults_of_net

    assert isinstance(model, PetriNet)
    net = model.with_delays(nest.project.resolve)
    return faults_of_net(net) if fatal else doubts_of_net(net)


def _system_inside_another(nest: Nest) -> Iterator[Problem]:
    """One who draws a part first, and then the whole, has left the part as the system."""
    system, *others = nest.project.diagrams
    shown = nest.top.diagram.name
    for outer in (other for other in others if shown in (system.name, other.name)):
        if uses_in(outer, system.name):
            text = tr(
                'The system is "{inner}", which is only a block of "{outer}". '
                "Use Diagram > Make This Diagram the System on the one that should be.",
                inner=system.name,
                outer=outer.name,
            )
            yield Problem(text)
            return


def _placed(problem: Problem, diagram: Diagram, nest: Nest) -> Problem:
    if diagram.name == nest.top.diagram.name:
        return problem
    text = tr('In "{diagram}": {text}', diagram=diagram.name, text=problem.text)
    return replace(problem, text=text, diagram=diagram.name)


def _loose_blocks(diagram: Diagram, structure: Structure) -> Iterator[Problem]:
    if not structure.unused:
        return
    unused = set(structure.unused)
    arcs = {(source, target) for source, target in diagram.arcs() if source != target}
    inputs, has_output = Counter(target for _, target in arcs), {source for source, _ in arcs}
    # A starved vote comes first, since it is why its inputs are left out.
    for block in sorted(diagram.pick(unused), key=lambda block: not isinstance(block, Junction)):
        name = block.label
        if isinstance(block, Junction) and 0 < inputs[block.id] < block.k:
            text = tr(
                '"{name}" needs {k} live inputs but has only {n}, so it never passes anything on.',
                name=name,
                k=block.k,
                n=inputs[block.id],
            )
        elif not inputs[block.id] and block.id not in has_output:
            text = tr('"{name}" has no links, and is left out.', name=name)
        elif not inputs[block.id]:
            text = tr('No link leads to "{name}", so it is left out.', name=name)
        elif block.id not in has_output:
            text = tr('No link leaves "{name}", so it is left out.', name=name)
        elif structure.connected:
            text = tr('"{name}" is on no path from start to end, and is left out.', name=name)
        else:
            continue
        yield Problem(text, (block.id,))


def _idle_links(diagram: Diagram) -> Iterator[Problem]:
    labels = {START: START, END: END} | {block.id: block.label for block in diagram.blocks}
    seen: set[tuple[str, str]] = set()
    for link in diagram.links:
        directions = link.directions()
        if link.source == link.target:
            text = tr('"{name}" is linked to itself, which does nothing.', name=labels[link.source])
        elif not seen.isdisjoint(directions):
            source, target = (labels[end] for end in link.ends)
            text = tr(
                'The link from "{a}" to "{b}" is repeated; it counts once.', a=source, b=target
            )
        elif (START, END) in directions:
            text = tr("Start is linked straight to end, so the system cannot fail.")
        elif not link.two_way and (link.source == END or link.target == START):
            text = tr("A link that leaves end or enters start does nothing.")
        else:
            text = ""
        seen.update(directions)
        if text:
            yield Problem(text, links=(link.ends,))


def _negative_lives(project: Project, blocks: list[Block]) -> Iterator[Problem]:
    for block in blocks:
        if type(block) is Component:
            lives = [block.life]
        else:
            units = block.units if isinstance(block, Standby) else [project.seen(block)]
            lives = [unit.life for unit in units if isinstance(unit, Equipment | StandbyUnit)]
        for life in lives:
            law = project.laws[life] if type(life) is str else life
            reaches = type(law) in _REACHING_BELOW_ZERO
            if reaches and (early := float(project.resolve(law).chances(0)[1])) > 1e-3:
                text = tr(
                    'The law of "{name}" reaches below time 0: {percent}% start out failed.',
                    name=block.label,
                    percent=format_number(100 * early, 2),
                )
                yield Problem(text, (block.id,))
                break


def _held_at_one_time(project: Project, blocks: list[Block]) -> Iterator[Problem]:
    held: dict[float, list[Block]] = defaultdict(list)
    for block in blocks:
        life = (block if type(block) is Component else project.seen(block)).__dict__.get("life")
        law = project.laws[life] if type(life) is str else life
        if type(law) is Fixed and law.holds_at is not None:
            held[law.holds_at].append(block)
    for time, those in held.items():
        names = listed([block.label for block in those])
        when = f"{format_number(time)} {project.time_unit}"
        text = (
            tr(
                "The probability of {names} was worked out for {time}. Figures at other times, "
                "and the life figures, do not hold.",
                names=names,
                time=when,
            )
            if math.isclose(time, project.mission_time)
            else tr(
                "The probability of {names} was worked out for {time}, so the figures of this "
                "mission do not hold. Import the file again for this mission time.",
                names=names,
                time=when,
            )
        )
        yield Problem(text, tuple(block.id for block in those))
