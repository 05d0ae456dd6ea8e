"""What the files of a model define, and which definition a name means in which container."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.formats.exchange.contract import Source
from rbd_editor.formats.exchange.xml import Element, read_xml
from rbd_editor.formats.files import read_bytes
from rbd_editor.formats.open_psa import DESCRIPTION, HOLDS_AT
from rbd_editor.formats.open_psa.elements import (
    attributes_of,
    body_of,
    label_of,
    unsupported,
    word_of,
)

EVENT_KINDS = ("gate", "basic-event", "house-event")
_CONTAINERS = ("define-fault-tree", "define-component")
_EVENTS = {f"define-{kind}": kind for kind in EVENT_KINDS}
_MOST_SEARCHED = 5_000


@dataclass(frozen=True)
class Scope:
    """`path` names its containers, each followed by a dot."""

    path: str = ""
    private: bool = False


@dataclass(slots=True, eq=False)
class Definition:
    kind: str
    name: str
    scope: Scope
    element: Element
    # Unique in the model, once all files are read.
    id: str = ""
    group: "Definition | None" = None

    @property
    def path(self) -> str:
        return self.scope.path + self.name

    def block(self) -> dict[str, Any]:
        """The keys that every block has."""
        label = label_of(self.element)
        attributes = [pair for pair in attributes_of(self.element).items() if pair[0] != HOLDS_AT]
        lines = [text if name == DESCRIPTION else f"{name}: {text}" for name, text in attributes]
        if len(label) > limits.NAME_LENGTH:
            label, lines = "", [label, *lines]
        return {"id": self.id, "name": label, "description": "\n".join(lines)[: limits.TEXT_LENGTH]}


class Namespace:
    """Of two definitions of one name, the later holds, as the specification says."""

    def __init__(self) -> None:
        self.redefined: dict[str, None] = {}
        self._by_path: dict[str, Definition] = {}
        self._public: dict[str, Definition] = {}

    def __iter__(self) -> Iterator[Definition]:
        return iter(self._by_path.values())

    def add(self, new: Definition) -> None:
        namesake = None if new.scope.private else self._public.get(new.name)
        for old in filter(None, dict.fromkeys([namesake, self._by_path.get(new.path)])):
            # Two trees that each have a "G1" hardly mean the same gate.
            is_another_gate = new.kind == "gate" and old.path != new.path
            if old.kind != new.kind or (old.group and new.group) or is_another_gate:
                cause = tr(
                    '"{name}" is already defined, in line {line} of {file}.',
                    name=new.name,
                    line=old.element.line,
                    file=old.element.source.path.name,
                )
                raise new.element.fault(cause)
            # Some programs list a group's members among the basic events too.
            if old.group or (new.kind == "basic-event" and _only_declares(new)):
                if not _only_declares(new):
                    self.redefined[new.name] = None
                return
            if not _only_declares(old):
                self.redefined[new.name] = None
            del self._by_path[old.path]
            if not old.scope.private:
                del self._public[old.name]
        self._by_path[new.path] = new
        if not new.scope.private:
            self._public[new.name] = new

    def give_ids(self) -> None:
        """A private element goes by its name too, unless another has that name."""
        uses: dict[str, int] = {}
        for definition in self:
            uses[definition.name] = uses.get(definition.name, 0) + 1
        for definition in self:
            name = definition.name
            plain = uses[name] == 1 and name not in self._by_path
            definition.id = name if plain or not definition.scope.private else definition.path

    def meant(self, reference: Element, scope: Scope) -> Definition:
        name = reference.required("name")
        found = (
            self._by_path.get(scope.path + name)
            or self._public.get(name)
            or self._by_path.get(name)
        )
        if found:
            return found
        if hidden := next((d for d in self if d.name == name), None):
            cause = tr('"{name}" is private. Refer to it as "{path}".', name=name, path=hidden.path)
            raise reference.fault(cause)
        cause = tr(
            '<{tag}> "{name}" is not defined. If another file defines it, import both together.',
            tag=reference.tag,
            name=name[:100],
        )
        known = self._public if len(self._public) <= _MOST_SEARCHED else ()
        raise reference.fault(with_suggestion(cause, name, known))


def _only_declares(definition: Definition) -> bool:
    return not definition.group and not body_of(definition.element)


class Model:
    def __init__(self, sources: Sequence[Source]) -> None:
        self.events, self.parameters, self.groups = Namespace(), Namespace(), Namespace()
        self.roots: list[Element] = []
        self.fault_trees: dict[str, Element] = {}
        self._files: set[Path] = set()
        self._bytes = 0
        for source in sources:
            if root := self._opened(source):
                if root.tag != "opsa-mef":
                    cause = tr(
                        "an Open-PSA file starts with <opsa-mef>, not <{tag}>.", tag=root.tag
                    )
                    raise root.fault(cause)
                self.roots.append(root)
                self._collect(body_of(root), Scope(), 0)
        for namespace in (self.events, self.parameters, self.groups):
            namespace.give_ids()

    @property
    def redefined(self) -> Collection[str]:
        return self.events.redefined | self.parameters.redefined

    def _opened(self, source: Source) -> Element | None:
        """None for a file that has been read already."""
        if (path := source.path.resolve()) in self._files:
            return None
        self._files.add(path)
        self._bytes += len(source.content)
        if self._bytes > limits.FILE_BYTES:
            cause = tr(
                "the model's files hold more than the limit of {n} MB together.",
                n=limits.FILE_BYTES >> 20,
            )
            raise source.fault(cause)
        return read_xml(source)

    def _collect(self, elements: Sequence[Element], scope: Scope, depth: int) -> None:
        for element in elements:
            if depth > limits.XML_NESTING:
                raise element.fault(tr("elements are nested more than {n} deep.", n=depth - 1))
            if element.tag in _EVENTS:
                self.events.add(_defined(_EVENTS[element.tag], element, scope))
            elif element.tag == "define-parameter":
                self.parameters.add(_defined("parameter", element, scope))
            elif element.tag == "define-CCF-group":
                self._add_group(_defined("group", element, scope))
            elif element.tag in _CONTAINERS:
                container = _defined("container", element, scope)
                if not scope.path:
                    self.fault_trees.setdefault(container.name, element)
                inside = Scope(f"{container.path}.", container.scope.private)
                self._collect(body_of(element), inside, depth + 1)
            elif element.tag == "model-data":
                self._collect(body_of(element), scope, depth + 1)
            elif element.tag == "include":
                self._collect(self._included(element), scope, depth + 1)
            else:
                raise unsupported(element)

    def _add_group(self, group: Definition) -> None:
        self.groups.add(group)
        if self.groups.redefined:
            raise group.element.fault(tr('two groups are named "{name}".', name=group.name))
        for members in group.element.all("members"):
            for element in members.children:
                if element.tag != "basic-event":
                    raise unsupported(element)
                member = _defined("basic-event", element, group.scope)
                member.group = group
                self.events.add(member)

    def _included(self, element: Element) -> Sequence[Element]:
        if others := element.attributes.keys() - {"file", "href"}:
            raise element.fault(
                tr('<{tag}> with "{name}" is not supported.', tag="include", name=min(others))
            )
        name = element.get("href") or element.required("file")
        folder = element.source.path.parent
        path = folder / name.replace("\\", "/")
        try:
            # A model from someone else must not reach other folders, or the network.
            outside = ":" in name or name[0] in "/\\"
            if outside or not path.resolve().is_relative_to(folder.resolve()):
                raise InputError(tr("only a file in the same folder, or below it, is included."))
            root = self._opened(Source(path, read_bytes(path)))
        except (InputError, OSError, RuntimeError) as error:
            raise element.fault(f'<include> "{name[:100]}": {error}') from None
        if not root:
            return []
        return body_of(root) if root.tag == "opsa-mef" else [root]


def _defined(kind: str, element: Element, scope: Scope) -> Definition:
    name = element.required("name")
    if len(scope.path + name) > limits.NAME_LENGTH:
        raise element.fault(tr("a name has more than {n} characters.", n=limits.NAME_LENGTH))
    if "role" in element.attributes:
        scope = Scope(scope.path, word_of(element, "role", ("public", "private")) == "private")
    return Definition(kind, name, scope, element)
