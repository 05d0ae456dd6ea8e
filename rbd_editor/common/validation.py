"""Words a validation error for the user."""

import json

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from rbd_editor.common.i18n import mark, tr

_REASONS = {
    "greater_than": mark("must be greater than {gt}, not {value}."),
    "greater_than_equal": mark("must be at least {ge}, not {value}."),
    "less_than": mark("must be less than {lt}, not {value}."),
    "less_than_equal": mark("must be at most {le}, not {value}."),
    "finite_number": mark("must be a finite number, not {value}."),
    "float_type": mark("must be a number such as 0.5 or 2e-6, without quotes, not {value}."),
    "int_type": mark("must be a whole number, without quotes, not {value}."),
    "bool_type": mark("must be true or false, not {value}."),
    "string_type": mark("must be text in quotes, not {value}."),
    "string_unicode": mark("holds a character that is not valid Unicode."),
    "string_too_short": mark("must not be empty."),
    "string_too_long": mark("is longer than the limit of {max_length} characters."),
    "string_pattern_mismatch": mark('must be a colour such as "#cfe8ff", not {value}.'),
    "too_short": mark("must not be empty."),
    "too_long": mark("has more than the limit of {max_length} entries."),
    "tuple_type": mark("must be a list in square brackets, not {value}."),
    "dict_type": mark("must be an object in braces, not {value}."),
    "model_type": mark("must be an object in braces, not {value}."),
    "literal_error": mark("must be {expected}, not {value}."),
    "missing": mark("is missing."),
}


def quoted(value: object) -> str:
    """A short rendering of a value, as it would stand in a file."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else f"{text[:59]}…"


def reason(error: ErrorDetails) -> str:
    """Why the value was refused, worded to follow the field's name."""
    context = error.get("ctx", {})
    if error["type"] == "value_error":
        return str(context["error"])
    bounds = {key: quoted(v) if isinstance(v, float) else v for key, v in context.items()}
    template = _REASONS.get(error["type"], mark("cannot be {value}."))
    return tr(template, value=quoted(error["input"]), **bounds)


def why_refused(error: ValueError) -> str:
    return reason(error.errors()[0]) if isinstance(error, ValidationError) else str(error)
