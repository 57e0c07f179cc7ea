import os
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


@pytest.mark.skipif(sys.platform != "linux", reason="system packages are installed only on Linux")
def test_prepare_installs_only_what_is_missing_and_only_once(tmp_path):
    """With stand-ins for the package managers, which note what they are asked."""
    note = f'echo "$(basename "$0") $*" >>"{tmp_path}/asked"'
    present = "grep -o 'lib[a-z0-9.-]*' scripts/prepare | grep -v cursor | sed 's/^/installed x /'"
    programs = {"bin/dpkg-query": present, "bin/apt-get": note, "bin/sudo": '"$@"', ".venv/bin/pip": note}
    for name, script in (programs | {".venv/bin/python": ""}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "scripts").mkdir()
    (tmp_path / "pyproject.toml").touch()
    prepare = shutil.copy(ROOT / "scripts/prepare", tmp_path / "scripts")
    environment = os.environ | {"PATH": f"{tmp_path / 'bin'}:{os.defpath}"}
    for _ in range(2):
        said = subprocess.run([prepare], env=environment, capture_output=True, text=True, check=True).stderr
        assert "installing system packages: libxcb-cursor0 fonts-dejavu-core\n" in said
    asked = (tmp_path / "asked").read_text()
    assert "--no-install-recommends libxcb-cursor0 fonts-dejavu-core\n" in asked
    assert asked.count("pip install") == 1
