"""Nodes' keys."""

from __future__ import annotations

import os

from . import _native
from ._arguments import FilePath, path_text
from ._calls import call
from ._text import checked_text


class PublicKey:
    """The part of a node's key that goes into a job. `str` gives the one line to send."""

    def __init__(self, native: _native.PublicKey) -> None:
        self._native = native

    @staticmethod
    def parse(line: str) -> PublicKey:
        """From that line."""
        return PublicKey(call.quick(_native.PublicKey.parse, checked_text(line)))

    @staticmethod
    def read(path: FilePath) -> PublicKey:
        """From a .pub file."""
        return PublicKey(call(_native.PublicKey.read, path_text(path)))

    @property
    def name(self) -> str:
        """The node that it was made for."""
        return self._native.name()

    @property
    def fingerprint(self) -> str:
        """Short enough to read out over the telephone."""
        return self._native.fingerprint()

    def __str__(self) -> str:
        return self._native.text()

    def __repr__(self) -> str:
        return f"<PublicKey of {self.name!r}, {self.fingerprint}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PublicKey) and str(self) == str(other)

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[object, tuple[str]]:
        return PublicKey.parse, (str(self),)


class PrivateKey:
    """A node's secret. It lives in a file, and nothing here gives it out."""

    def __init__(self, native: _native.PrivateKey) -> None:
        self._native = native

    @staticmethod
    def create(stem: FilePath) -> PrivateKey:
        """Makes the node NAME a key, where `stem` is NAME or FOLDER/NAME.

        It writes NAME.key and NAME.pub, and replaces no file.
        """
        path = os.path.abspath(path_text(stem)).removesuffix(".key")
        return PrivateKey(call.quick(_native.PrivateKey.create, path))

    @staticmethod
    def read(path: FilePath) -> PrivateKey:
        """From a .key file. A server keeps its state beside that."""
        return PrivateKey(call(_native.PrivateKey.read, os.path.abspath(path_text(path))))

    @property
    def public(self) -> PublicKey:
        """Its public part."""
        return PublicKey(self._native.public_key())

    def __repr__(self) -> str:
        return f"PrivateKey({self.public.name!r}, redacted)"


def to_key(key: PrivateKey | FilePath) -> PrivateKey:
    return key if isinstance(key, PrivateKey) else PrivateKey.read(key)
