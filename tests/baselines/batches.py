"""Many programs as one, so that a single start of Erlang's emulator serves them all."""

SEPARATOR = "-987654321\n"


def batch(texts):
    """A program that prints each text's output and value. None reads a reference unwritten."""
    return "\\size. " + "".join(
        f"print ((\\unused. {text}\n) 0); print ({SEPARATOR.strip()}); " for text in texts) + "size"


def outputs(printed):
    """What each program of a batch printed."""
    return printed.split(SEPARATOR)[:-1]
