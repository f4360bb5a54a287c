"""The docs are up to date, and their commands run."""

import os
import re
from pathlib import Path

import pytest
from support import IMAGES, ROOT, shell, ssfx

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_generated_files_are_not_stale():
    shell(
        f"ssfx-generate reference effects.md && ssfx-generate header effects.h && "
        f"clang-format --style='file:{ROOT}/.clang-format' -i effects.h"
    )
    for made, kept in (("effects.md", "docs"), ("effects.h", "include/ssfx")):
        assert Path(made).read_text() == (ROOT / kept / made).read_text(), "run scripts/docs"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_run(page):
    """Blocks marked sh are run. Those marked bash build, install or need a service."""
    for name in ("test_images", "looks"):
        os.symlink(ROOT / name, name)
    ssfx("test_images/courtyard-small.exr downsample --factor 3 -o frame.exr")
    for number in (1, 2, 3, 4):
        os.link("frame.exr", f"shot.{number:04}.exr")
    for block in re.findall(r"```sh\n(.*?)```", page.read_text(), re.S):
        shell(f"set -e\n{block}")
    for block in re.findall(r"```bash\n(.*?)```", page.read_text(), re.S):
        assert all(
            os.access(ROOT / script, os.X_OK) for script in re.findall(r"scripts/[\w-]+", block)
        )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or re.search(
            rf"^#+ {anchor.replace('-', '.')}$", target.read_text(), re.M | re.I
        ), anchor


def test_the_library_page_shows_the_tested_example():
    assert (ROOT / "examples/library/look.cpp").read_text() in (
        ROOT / "docs/library.md"
    ).read_text()


@pytest.mark.parametrize("look", sorted((ROOT / "looks").glob("*.fx")), ids=lambda look: look.name)
def test_looks_run(look):
    frame = "character" if look.stem == "character" else "courtyard-small"
    assert ssfx(f"'{IMAGES}/{frame}.exr' --chain '{look}' -o out.png").stderr == ""
