"""The `rbd-editor` command: opens the window or, with no display, shows what it can do."""

import argparse
import os
import sys
from pathlib import Path

from rbd_editor.cli.main import prepare_process
from rbd_editor.common import qt_libraries
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.version import __version__


def main() -> None:
    prepare_process()
    parser = argparse.ArgumentParser(
        "rbd-editor", description=tr("Draw reliability block diagrams.")
    )
    parser.add_argument("file", nargs="?", type=Path, help=tr("A project to open, or to create."))
    parser.add_argument("--version", action="version", version=f"RBD Editor {__version__}")
    file = parser.parse_args().file
    try:
        if qt_libraries.has_display() or os.environ.get("QT_QPA_PLATFORM"):
            sys.exit(_open_window(file))
        _report_without_window(file)
    except RbdError as error:
        print(tr("rbd-editor: error: {message}", message=error), file=sys.stderr)
        sys.exit(2)


def _open_window(file: Path | None) -> int:
    # Qt would abort the process, without naming the library.
    if qt_libraries.uses_x11() and (missing := qt_libraries.missing_libraries(for_x11=True)):
        raise RbdError(qt_libraries.advice(missing))
    with qt_libraries.importing_qt():
        from rbd_editor.gui.application import run
    return run(file)


def _report_without_window(file: Path | None) -> None:
    from rbd_editor.cli.options import opened_system
    from rbd_editor.cli.output import print_sections
    from rbd_editor.common.bundled import FIRST_EXAMPLE
    from rbd_editor.present.results import life_sections, summary_section
    from rbd_editor.report.api import write_system_report

    file = file or FIRST_EXAMPLE
    print(tr("There is no display, so {name} is evaluated instead.", name=file.name), end="\n\n")
    report = Path(f"{file.stem}.pdf").absolute()
    with opened_system(file, None) as system:
        print_sections([summary_section(system), *life_sections(system)])
        write_system_report(system, report, file.name)
    print("\n" + tr("Wrote {path}", path=report))


if __name__ == "__main__":
    main()
