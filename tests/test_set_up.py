import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize(
    ("name", "broken", "working"),
    [("PySide6-Essentials", ["6.9.1", "6.10.2"], "6.12.0"), ("pyqtgraph", ["0.13.7"], "0.14.0")],
)
def test_releases_that_break_the_plots_are_excluded(name, broken, working):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    allowed = next(each.specifier for each in map(Requirement, listed) if each.name == name)
    assert list(allowed.filter([*broken, working])) == [working]


def write_program(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)


def pretend_python(path, minor, pip_status=0):
    """It runs code as this Python does, but under another number. Its environments hold a pretend pip."""
    number = f"import sys; sys.version_info = (3, {minor}, 0); sys.version = '3.{minor}'"
    write_program(path.with_name(f"pip{minor}"), f'echo "pip{minor} $*" >>asked; exit {pip_status}')
    write_program(
        path,
        f"""case $1 in
        -c) exec "{sys.executable}" -c "{number}; $2" ;;
        -V) echo Python 3.{minor} ;;
        -m) rm -rf .venv; mkdir -p .venv/bin
            cp "{path}" .venv/bin/python; cp "{path.parent}/pip{minor}" .venv/bin/pip ;;
        esac""",
    )


@pytest.fixture
def prepare(tmp_path):
    """Runs the script in an empty checkout, with stand-ins that note in `asked` what they are to install."""
    if sys.platform != "linux":
        pytest.skip("system packages are installed only on Linux")
    present = "grep -o 'lib[a-z0-9.-]*' scripts/prepare | grep -v xcb-cursor | sed 's/^/installed x /'"
    for name, script in {"dpkg-query": present, "apt-get": 'echo "$*" >>asked', "sudo": '"$@"'}.items():
        write_program(tmp_path / "bin" / name, script)
    (tmp_path / "scripts").mkdir()
    (tmp_path / "pyproject.toml").touch()
    script = shutil.copy(ROOT / "scripts/prepare", tmp_path / "scripts")

    def run(**variables):
        environment = {"PATH": f"{tmp_path / 'bin'}:{os.defpath}", **variables}
        return subprocess.run([script], env=environment, capture_output=True, text=True)

    return run


def pips_run(checkout):
    return re.findall(r"(pip\d+) install", (checkout / "asked").read_text())


def test_prepare_installs_only_what_is_missing_and_only_once(prepare, tmp_path):
    pretend_python(tmp_path / "bin/python3", 11)
    for _ in range(2):
        ran = prepare()
        assert ran.returncode == 0
        assert "installing system packages: libxcb-cursor0 fonts-dejavu-core\n" in ran.stderr
    assert "--no-install-recommends libxcb-cursor0 fonts-dejavu-core\n" in (tmp_path / "asked").read_text()
    assert pips_run(tmp_path) == ["pip11"]


def test_prepare_prefers_a_python_that_has_been_tried(prepare, tmp_path):
    pretend_python(tmp_path / "bin/python3", 30)
    pretend_python(tmp_path / "bin/python3.14", 14)
    assert prepare().returncode == 0
    assert pips_run(tmp_path) == ["pip14"]


def test_another_python_can_be_named_after_one_has_failed(prepare, tmp_path):
    pretend_python(tmp_path / "bin/new", 30, pip_status=1)
    pretend_python(tmp_path / "bin/old", 12)
    failed = prepare(PYTHON="new")
    assert failed.returncode == 1
    assert "no release for Python 3.30, name an older one in $PYTHON" in failed.stderr
    assert [prepare(PYTHON="old").returncode for _ in range(2)] == [0, 0]
    assert pips_run(tmp_path) == ["pip30", "pip12"]


@pytest.mark.parametrize("name", ["absent", "ancient"])
def test_a_named_python_that_will_not_do_is_refused_and_the_environment_kept(prepare, tmp_path, name):
    pretend_python(tmp_path / "bin/python3", 11)
    pretend_python(tmp_path / "bin/ancient", 10)
    prepare()
    refused = prepare(PYTHON=name)
    assert refused.returncode == 1
    assert f"and {name} is not that" in refused.stderr
    assert prepare().returncode == 0
    assert pips_run(tmp_path) == ["pip11"]
