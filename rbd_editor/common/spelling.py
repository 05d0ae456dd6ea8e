"""Names as people retype them."""

import unicodedata


def folded(name: str) -> str:
    """Without differences of case, spacing or full-width letters."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())
