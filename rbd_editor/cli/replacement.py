"""`rbd replacement`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
