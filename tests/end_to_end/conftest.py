import os

import pytest


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pytest_runtest_logreport(report):
    """scripts/test ends by saying what was left out."""
    if report.skipped and "SSFX_LEFT_OUT" in os.environ:
        test = report.nodeid.rpartition("/")[2].partition("[")[0]
        with open(os.environ["SSFX_LEFT_OUT"], "a") as left_out:
            print(f"{test}: {report.longrepr[2].removeprefix('Skipped: ')}", file=left_out)
