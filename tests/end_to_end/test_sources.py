"""The folders depend on each other as docs/architecture.md says, and the scripts find packages."""

import os
import re
import shutil
from pathlib import Path

from support import ROOT, shell


def test_each_folder_includes_only_those_listed_before_it():
    order = re.findall(r"^\| `([\w/]+)`", (ROOT / "docs/architecture.md").read_text(), re.M)
    assert {f"lib/{folder.name}" for folder in ROOT.glob("lib/*/") if folder.is_dir()} <= {*order}

    def rank(path):
        return next(i for i, folder in enumerate(order) if path.startswith(folder + "/"))

    for top in ("lib", "filters", "api", "cli"):
        for source in [*(ROOT / top).rglob("*.h"), *(ROOT / top).rglob("*.cpp")]:
            name = str(source.relative_to(ROOT))
            for header in re.findall(r'#include "(?!ssfx/)(.*)"', source.read_text()):
                assert rank(header) <= rank(name), f"{name} includes {header}"


def toolchain_without_apt(status, *stand_ins):
    """Sources the script in a copy, with only some plain tools and the stand-ins on the PATH."""
    shutil.copytree(ROOT / "scripts", "scripts", dirs_exist_ok=True)
    shutil.copy(ROOT / "environment.yml", ".")
    Path("bin").mkdir(exist_ok=True)
    for tool in ("bash", "cmp", "cp", "rm", "mkdir", "grep"):
        if not Path("bin", tool).exists():
            os.symlink(shutil.which(tool), f"bin/{tool}")
    for name in stand_ins:
        Path("bin", name).write_text('#!/bin/sh\necho "$@" >>calls; mkdir -p build/environment')
        Path("bin", name).chmod(0o755)
    return shell(
        "unset SSFX_PACKAGES; PATH=$PWD/bin; source scripts/toolchain.sh; echo $build_dir", status
    )


def test_without_apt_conda_makes_the_environment_once():
    for _ in range(2):
        assert toolchain_without_apt(0, "conda").stdout == b"build/conda\n"
    assert Path("calls").read_text().count("--file environment.yml") == 1


def test_with_neither_it_says_what_to_install():
    said = toolchain_without_apt(1).stderr
    assert "libopenexr-dev" in said and "micromamba" in said
