"""Follows the manual as a reader would. DOFSP_MANUAL names an installed copy of it."""

import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from terminal import Terminals, free_ports

ROOT = Path(os.environ.get("DOFSP_MANUAL", Path(__file__).parents[2]))
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
STEP = re.compile(r"^(\w*)\$ ((?:.*\\\n)*.*)\n((?:(?!\w*\$ ).*\n)*)", re.MULTILINE)


def steps_of(page):
    blocks = re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL)
    return [step for block in blocks for step in STEP.findall(block)]


def on_loopback(command, ports):
    command = re.sub(r"\w+\.example(?=:\d)", "127.0.0.1", command)
    if command.startswith("dofsp init") and "--node" not in command:
        command += " --base-port 7400"
    return re.sub(r"\b(7400|7401|8080)\b", lambda port: str(ports[port[0]]), command)


@pytest.mark.parametrize("page", list(filter(steps_of, PAGES)), ids=lambda page: page.name)
def test_each_command_prints_what_the_page_shows(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    ports = dict(zip(("7400", "7401", "8080"), free_ports(3), strict=True))
    path = os.environ.get("DOFSP_BIN", str(Path(sys.executable).parent))
    with Terminals(tmp_path, path) as terminals:
        for who, command, shown in steps_of(page):
            printed = terminals.run(who, on_loopback(command, ports))
            lines = iter(printed.splitlines())
            for line in shown.splitlines():
                pattern = re.compile(".*".join(map(re.escape, re.split(r" ?\.\.\. ?", line))))
                assert any(map(pattern.fullmatch, lines)), f"{command}\n{printed}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_no_command_escapes_that_test(page):
    prose = re.sub(r"```console\n.*?```", "", page.read_text(), flags=re.DOTALL)
    assert not re.findall(r"^(?:    )?(?:\w*\$ +)?dofsp \w+ .*--.*", prose, re.MULTILINE)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.skipif("DOFSP_MANUAL" in os.environ, reason="some links lead to the sources")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)# ]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"
