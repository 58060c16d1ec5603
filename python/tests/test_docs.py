import re


def test_the_guide_prints_what_it_says(examples, tmp_path, port, monkeypatch, capsys):
    page = (examples.parent / "docs/python.md").read_text()
    code = "".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))
    monkeypatch.chdir(tmp_path)
    exec(code.replace("7400", str(port)), {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", code)
