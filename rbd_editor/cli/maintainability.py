"""`rbd maintainability`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
