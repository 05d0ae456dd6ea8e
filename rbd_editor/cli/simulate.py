"""`rbd simulate`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
