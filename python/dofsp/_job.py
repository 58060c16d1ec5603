"""The public description of a private run."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Unpack

from . import _native
from ._arguments import (
    FilePath,
    Question,
    Reading,
    SchemeName,
    check_known,
    choice,
    names_of,
    only,
    path_text,
    question_of,
    replica_counts,
    whole,
)
from ._calls import call, warn
from ._catalog import Catalog, CatalogLike, to_catalog
from ._errors import InputError
from ._frames import is_frame
from ._keys import PrivateKey, PublicKey, to_key
from ._text import checked_text

OperationName = Literal["solve", "intersect", "count"]


@dataclass(frozen=True)
class Member:
    """One node of a job. Its role is leader, holder, helper, submitter or replica."""

    name: str
    full_name: str
    party: str
    role: str
    address: str | None
    key: PublicKey


@dataclass(frozen=True)
class Pad:
    """A pad that was made. Each node's files must reach that node, and nobody else."""

    name: str
    runs: int
    bytes: int
    files: dict[str, list[str]]


class Terms(Reading, Question, total=False):
    scheme: SchemeName | None
    helpers: Iterable[str] | str
    allow: Iterable[OperationName] | OperationName
    max_runs: int
    min_answers: int | None
    randomness: Literal["seeded", "pads"]
    topology: Literal["ring", "star"]
    replicas: int | Iterable[int]
    base_port: int
    version: int | None
    invited: Iterable[str]
    url: str
    title: str


def _default_scheme(options: _native.JobOptions, addresses: int | None) -> str:
    if options.randomness == _native.Randomness.pads:
        return "shares"
    return "trio" if len(options.parties) + len(options.helpers) > 2 and addresses != 1 else "pair"


def _job_options(
    parties: list[str], nodes: dict[PublicKey, str], given: Terms
) -> _native.JobOptions:
    options = _native.JobOptions()
    options.parties = parties
    options.nodes = [_native.Node(key._native, address) for key, address in nodes.items()]
    options.helpers = names_of("helpers", given.get("helpers", ()))
    options.invited = names_of("invited", given.get("invited", ()))
    options.url = checked_text(given.get("url", ""))
    options.title = checked_text(given.get("title", ""))
    options.question = question_of(given, parties + options.invited)
    allowed = names_of("allow", given.get("allow", "solve"))
    options.allow = [choice("allow", word, _native.Operation) for word in allowed]
    options.max_runs = whole("max_runs", given.get("max_runs", 10))
    if (least := given.get("min_answers")) is not None:
        options.min_answers = whole("min_answers", least, 2)
    options.randomness = choice("randomness", given.get("randomness", "seeded"), _native.Randomness)
    options.topology = choice("topology", given.get("topology", "ring"), _native.Topology)
    options.replicas = replica_counts(given.get("replicas", 2))
    if nodes and "base_port" in given:
        raise InputError("base_port is for a loopback job; with nodes, drop it")
    options.base_port = whole("base_port", given.get("base_port", 7400), most=65535)
    if (version := given.get("version")) is not None:
        options.version = whole("version", version, most=2)
    listening = sum(bool(address) and key.name not in parties[:1] for key, address in nodes.items())
    scheme = given.get("scheme") or _default_scheme(options, listening if nodes else None)
    options.scheme = choice("scheme", scheme, _native.Scheme)
    return options


def _warn_of_columns(frame: Any, options: _native.CatalogOptions) -> None:
    """A working frame may have columns that are private."""
    used = {name.casefold() for name in (*options.item_column.split(","), options.score_column)}
    if others := [name for name in map(str, frame.columns) if name.casefold() not in used]:
        warn(
            f"every party will see the columns {', '.join(map(repr, others[:20]))}; drop any that "
            "are private, or if none is, give Catalog.of(frame) in place of the frame"
        )


class Job:
    """Who takes part in a private run, and what they ask. It is public, and every side has a copy.

    `Job.create` and `Job.read` make one. Its nodes may be any mix of Python, C++ and the command.

    Attributes:
        catalog: Its items, as text. Make this job's sets from it.
        scheme: Such as "pair" or "trio".
        parties: Their names. The first leads.
        members: Its nodes.
    """

    def __init__(self, native: _native.Job) -> None:
        self._native = native
        self.catalog = Catalog(native.catalog(), None, ratings=native.question().ratings)
        self.scheme: str = native.scheme().name
        self.parties: list[str] = native.parties()
        self.members = [
            Member(
                each.name,
                each.full_name,
                each.party,
                each.role.name,
                each.address or None,
                PublicKey(each.key),
            )
            for each in native.members()
        ]

    @staticmethod
    def create(
        folder: FilePath,
        catalog: CatalogLike,
        *,
        parties: Iterable[str],
        nodes: Mapping[Any, str | None] | None = None,
        **terms: Unpack[Terms],
    ) -> Job:
        """Writes FOLDER/job.toml and a copy of the catalog, which every side needs.

        Args:
            catalog: As for `solve`, with the same options.
            parties: Their names. The first leads, and the next one or two run servers.
            nodes: Each node's `PublicKey` or .pub file, mapped to its "host:port", or to None if
                it runs no server. Without this the job is for trying on one machine: it gets ports
                from `base_port` on, and new keys in FOLDER/keys.
            scheme: By default "pair" with two nodes or one server, and otherwise "trio".
            helpers: Outsiders that run the servers, and have no set.
            allow: The operations that the leader may run. By default, "solve".
            max_runs: How many runs the nodes will ever answer. By default, 10.
            min_answers: Let a run go ahead once so many parties have answered.
            top, quorum, require, most, maximize_total, minimize_total, scale: As for `solve`.
            invited, url, title: People who answer in a browser, where `dofsp serve --web` is
                reached, and what the page says. Their links go into FOLDER/links.csv.
            randomness, topology, replicas, version: As the options of `dofsp init`.
        """
        check_known(terms, Terms)
        addresses = {
            key if isinstance(key, PublicKey) else PublicKey.read(key): checked_text(address or "")
            for key, address in (nodes or {}).items()
        }
        options = _job_options(names_of("parties", parties), addresses, terms)
        items = to_catalog(catalog, only(terms, Reading))
        if items._origin is None:
            raise InputError("this catalog is a job's; give the data or the file that it came from")
        origin = items._origin()
        if origin.read(quiet=True).size() != len(items):
            raise InputError(
                "as a table, the catalog has other items; if its file has changed, read it again, "
                "or else rename any item that looks like a total or a note"
            )
        if is_frame(catalog):
            _warn_of_columns(catalog, origin.options)
        options.reading = origin.options
        with origin.opened() as (path, caller):
            options.model, options.catalog = (path, "") if origin.is_model else ("", path)
            return Job(caller(_native.Job.create, path_text(folder), options))

    @staticmethod
    def read(path: FilePath, *, catalog: FilePath | None = None) -> Job:
        """Reads job.toml, or its folder. `catalog` is this side's copy, if it lies elsewhere."""
        text = path_text(path)
        file = os.path.join(text, "job.toml") if os.path.isdir(text) else text
        return Job(call(_native.Job.read, file, path_text(catalog or "")))

    def link(self, key: PrivateKey | FilePath, url: str) -> str:
        """A submitter's one-time link to the page at `url`. Whoever has it can answer for them."""
        return call.quick(self._native.link, to_key(key)._native, checked_text(url))

    def make_pads(
        self, folder: FilePath, *, maker: str | None = None, runs: int | None = None
    ) -> list[Pad]:
        """For a job with pads, writes each node's copies into FOLDER/NODE.pads.

        Args:
            maker: Make only those that this node is to make.
            runs: How many they last. By default, the job's limit.
        """
        options = _native.PadOptions()
        options.maker = checked_text(maker or "")
        options.runs = None if runs is None else whole("runs", runs)
        return [
            Pad(pad.name, pad.runs, pad.bytes, {copy.node: copy.files for copy in pad.copies})
            for pad in call(self._native.make_pads, path_text(folder), options)
        ]

    def __repr__(self) -> str:
        return f"<Job of {len(self.parties)} parties, under {self.scheme}>"


def to_job(job: Job | FilePath) -> Job:
    return job if isinstance(job, Job) else Job.read(job)
