"""What dofsp raises and warns with."""


class Error(Exception):
    """The base of dofsp's errors. The message names the cause and the mend."""

    __module__ = "dofsp"


class InputError(Error, ValueError):
    """A bad argument, or data that cannot be read as asked."""

    __module__ = "dofsp"


class PeerError(Error):
    """Another node failed, refused or disagreed, or a deadline passed."""

    __module__ = "dofsp"


class DofspWarning(UserWarning):
    """An input may not be what its author meant, or a node needs its operator."""

    __module__ = "dofsp"
