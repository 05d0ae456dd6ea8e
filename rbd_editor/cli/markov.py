"""`rbd markov`."""

HELP = ""


def run() -> None:
    raise NotImplementedError
