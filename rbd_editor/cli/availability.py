"""`rbd availability`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
