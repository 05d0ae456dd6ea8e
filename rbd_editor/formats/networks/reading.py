"""From any graph to a project."""

from rbd_editor.formats.exchange.contract import Choices, Imported
from rbd_editor.formats.networks.building import built
from rbd_editor.formats.networks.graph import Graph
from rbd_editor.formats.networks.network import Network
from rbd_editor.formats.networks.own_graphs import holds_a_project, project_in


def imported_from(graph: Graph, choices: Choices) -> Imported:
    graph.check_ends()
    if holds_a_project(graph):
        return project_in(graph, choices)
    return built(Network(graph), choices)
