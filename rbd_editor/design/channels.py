"""Ties a study of voting to the block that is its channel."""

import numpy as np

from rbd_editor.analysis.block_lives import BlockLives
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.drawn import groups_in_series, with_drawn
from rbd_editor.design.subjects import diagram_of, maintained_block
from rbd_editor.design.voting import Vote
from rbd_editor.laws.fixed import Fixed
from rbd_editor.model.blocks import Component, Group
from rbd_editor.model.dependence import with_blocks
from rbd_editor.model.project import Project
from rbd_editor.model.studies.choosing import VotingStudy


def channel_of(project: Project, study: VotingStudy) -> Component | Group:
    block = maintained_block(project, diagram_of(project, study), study.block or "")
    if not isinstance(block, Component | Group):
        message = tr(
            '"{name}" cannot be a channel. Choose a component or a group.', name=block.label
        )
        raise InputError(message)
    return block


def dangerous_figure(project: Project, study: VotingStudy) -> float:
    """That of a block is one unit's Q at the mission time."""
    if study.block is None:
        if study.dangerous is None:
            raise InputError(tr("Give the dangerous figure of one channel, or choose a block."))
        return study.dangerous
    block = channel_of(project, study)
    lives = BlockLives(project, [Component(id="unit", life=block.life, duty=block.duty)], {})
    return float(lives.chances(np.array([project.mission_time], float))[1][0, 0])


def with_vote(project: Project, study: VotingStudy, vote: Vote) -> Project:
    """The block becomes the group. Without one, the group is drawn."""
    shape = {"k": vote.m, "n": vote.n, "beta": study.beta, "rule": "k_of_n", "circular": False}
    if study.block is None:
        channel = Component(id="G1", name=tr("Channels"), life=Fixed(unreliability=study.dangerous))
        name = tr("Vote {name}", name=vote.name)
        return with_drawn(project, groups_in_series(name, [[channel.as_group(**shape)]]))
    diagram, block = diagram_of(project, study), channel_of(project, study)
    if vote.n == 1 and isinstance(block, Component):
        return project
    for cause in diagram.causes_of([block.id]):
        message = tr(
            'Take "{name}" out of the common cause "{cause}" to make it a group.',
            name=block.label,
            cause=cause.name,
        )
        raise InputError(message)
    return with_blocks(project, diagram.name, [block.as_group(**shape)])
