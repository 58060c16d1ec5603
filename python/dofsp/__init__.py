"""Finds the best options that several parties all accept, and reveals nothing else.

    >>> import dofsp
    >>> dofsp.solve(dofsp.Catalog.of(["a", "b", "c"]), [{"b", "c"}, ["c", "b"]]).items
    ['b']

`solve`, `intersect` and `count` run in one process, which sees every set. In a private run, the
parties share a `Job`, and each has a `Server` or a `Client` in a process of its own.
"""

from importlib.metadata import version as _version

from ._catalog import Catalog, Set
from ._client import Attendance, Client, Delivery, Health
from ._errors import DofspWarning, Error, InputError, PeerError
from ._job import Job, Member, Pad
from ._keys import PrivateKey, PublicKey
from ._local import count, intersect, solve
from ._result import Cost, Group, Receipt, Result
from ._server import Server
from ._slots import slots

__version__ = _version("dofsp")
__all__ = [
    "Attendance",
    "Catalog",
    "Client",
    "Cost",
    "Delivery",
    "DofspWarning",
    "Error",
    "Group",
    "Health",
    "InputError",
    "Job",
    "Member",
    "Pad",
    "PeerError",
    "PrivateKey",
    "PublicKey",
    "Receipt",
    "Result",
    "Server",
    "Set",
    "count",
    "intersect",
    "slots",
    "solve",
]
