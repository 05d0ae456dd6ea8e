"""Translation through gettext, so that layers without Qt can use it.

Every text a user can see passes through `tr` or `tr_n` as a literal, with named placeholders.
Text declared at import time is wrapped in `mark`, and passed to `tr` where it is shown.
"""

import gettext

from rbd_editor.common.bundled import RESOURCES

DOMAIN = "rbd_editor"
CATALOGUES = RESOURCES / "translations"

_catalogue = gettext.NullTranslations()


def use_language(code: str | None = None) -> None:
    """Translate into `code`, or the environment's language. English if it has no catalogue."""
    languages = [code] if code else None
    use_catalogue(gettext.translation(DOMAIN, CATALOGUES, languages, fallback=True))


def use_catalogue(catalogue: gettext.NullTranslations) -> None:
    global _catalogue
    _catalogue = catalogue


def tr(text: str, /, **values: object) -> str:
    # gettext answers the empty string with the catalogue's header.
    translated = _catalogue.gettext(text) if text else ""
    return translated.format(**values) if values else translated


def tr_n(singular: str, plural: str, n: int, /, **values: object) -> str:
    """Like `tr`, in the form that suits the count, which fills `{n}`."""
    return _catalogue.ngettext(singular, plural, n).format(n=n, **values)


def mark(text: str) -> str:
    return text
