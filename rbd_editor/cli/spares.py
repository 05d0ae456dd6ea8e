"""`rbd spares`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
