"""ssfx as a stranger gets it: installed, packaged, and as a library."""

from pathlib import Path

import pytest
from support import BUILD, COURTYARD, FROM_CONDA, ROOT, SANITIZED, shell, ssfx

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is not installed")
LOOK = "fog --density 0.03 --color 0.6,0.65,0.7 dof --focus 6.2 --fstop 0.5 tonemap --curve gt"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    shell(f"cmake --install '{BUILD}' --prefix first && mv first moved", cwd=folder)
    return folder / "moved"


def assert_does_the_main_job(program):
    for name in ("out.exr", "out.png", "out.tif"):
        shell(f"{program} {COURTYARD} {LOOK} -o theirs/{name}")
        ssfx(f"{COURTYARD} {LOOK} -o ours/{name}")
    ssfx("diff ours theirs")


def test_a_moved_prefix_works(prefix):
    assert_does_the_main_job(prefix / "bin/ssfx")


@pytest.mark.skipif(FROM_CONDA, reason="a .deb is made from Debian's packages")
def test_the_deb_works_and_names_its_dependencies():
    shell(f"cpack --config '{BUILD}/CPackConfig.cmake' -B . && dpkg-deb -x ssfx_*.deb root")
    depends = shell("dpkg-deb -f ssfx_*.deb Depends").stdout.decode()
    assert all(name in depends for name in ("libdeflate", "libopenexr", "libopenimageio", "libtbb"))
    assert_does_the_main_job("root/usr/bin/ssfx")


@pytest.mark.parametrize("example", ["examples/library", "tests/release/library"])
def test_the_example_builds_against_the_package(prefix, example):
    shell(
        f"cmake -G Ninja -S '{ROOT}/{example}' -B example "
        f"-DCMAKE_PREFIX_PATH={prefix} && cmake --build example"
    )
    ssfx(f"{COURTYARD} {LOOK} -o golden.exr")
    shell(f"example/look {COURTYARD} out.exr golden.exr && ssfx diff golden.exr out.exr")
    shell(f"example/look {COURTYARD} out.tif {COURTYARD}", 1)
    assert Path("out.tif").exists()


def test_the_package_adds_golden_tests_and_accepts_new_goldens(prefix):
    shell(f"mkdir 'my looks' && cp {COURTYARD} 'my looks/in.1.exr'")
    Path("my looks/look.fx").write_text("grade --gain 2")
    Path("my looks/CMakeLists.txt").write_text(
        """
        cmake_minimum_required(VERSION 3.21)
        project(looks NONE)
        find_package(ssfx REQUIRED)
        enable_testing()
        ssfx_add_golden_test(NAME still INPUT in.1.exr GOLDEN golden/still.png
                             CHAIN fog --color "#889" --chain look.fx DIFF --max-flip 0.01)
        ssfx_add_golden_test(NAME shot INPUT "in.#.exr" GOLDEN golden/shot CHAIN blur)"""
    )
    shell(f"cmake -G Ninja -S 'my looks' -B b -DCMAKE_PREFIX_PATH={prefix}")
    assert b"2 tests failed" in shell("ctest --test-dir b", 8).stdout
    shell("cmake --build b --target ssfx_accept_goldens && ctest --test-dir b")
    Path("my looks/look.fx").write_text("grade --gain 3")
    assert b"mean FLIP" in shell("ctest --test-dir b --output-on-failure", 8).stdout
    shell("cmake --build b --target accept_still && ctest --test-dir b")


def test_fetch_content_gives_the_target_and_no_tests():
    Path("CMakeLists.txt").write_text(
        f"""
        cmake_minimum_required(VERSION 3.21)
        project(user CXX)
        include(FetchContent)
        FetchContent_Declare(ssfx SOURCE_DIR "{ROOT}")
        FetchContent_MakeAvailable(ssfx)
        add_executable(look "{ROOT}/examples/library/look.cpp")
        target_link_libraries(look ssfx::ssfx)"""
    )
    packages = f"-DCMAKE_PREFIX_PATH={ROOT}/build/environment" if FROM_CONDA else ""
    shell(f"cmake -G Ninja -B user {packages} .")
    plan = shell("ninja -C user -t commands").stdout.decode()
    assert "libssfx.so" in plan and "ssfx-tests" not in plan
    shell(next(line for line in plan.splitlines() if line.endswith("look.cpp")), cwd="user")


def test_man_page(prefix):
    done = shell(f"MANWIDTH=200 man --warnings -l {prefix}/share/man/man1/ssfx.1")
    assert done.stderr == "" and b"--rim-power" in done.stdout


@pytest.mark.parametrize(
    "typed, offered, left_out",
    [
        ("a.exr ''", "force-field", "--fstop"),
        ("a.exr fog dof --", "--fstop", "--density"),
        ("a.exr fog --", "--threads", "--fstop"),
        ("a.exr tonemap --curve ''", "agx", "fog"),
        ("diff a b --", "--junit", "--shard"),
        ("a.exr -", "-j", "--json"),
        ("info a.exr --", "--json", "--junit"),
    ],
)
def test_completions(prefix, typed, offered, left_out):
    Path("zsh").write_text(
        f'compadd() {{ print -l -- "$@" }}; _files() {{ }}; words=(ssfx {typed}); CURRENT=$#words\n'
        f"source {prefix}/share/zsh/vendor-completions/_ssfx"
    )
    for command in (
        "zsh -f zsh",
        f"source {prefix}/share/bash-completion/completions/ssfx; COMP_WORDS=(ssfx {typed}); "
        'COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _ssfx; echo "${COMPREPLY[@]}"',
    ):
        words = shell(command).stdout.decode().split()
        assert offered in words and left_out not in words
