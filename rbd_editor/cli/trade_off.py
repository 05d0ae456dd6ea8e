"""`rbd trade-off`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
