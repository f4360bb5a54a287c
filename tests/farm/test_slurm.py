"""The job array and the GNU parallel line of docs/shots.md give what one run gives."""

import getpass
import os
import re
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from support import COURTYARD, ROOT, shell, ssfx

PAGE = (ROOT / "docs/shots.md").read_text()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_until(condition):
    for _ in range(300):
        if condition():
            return
        time.sleep(0.1)
    raise TimeoutError("Slurm did not start")


@pytest.fixture
def cluster(monkeypatch):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        host, user = socket.gethostname().split(".")[0], getpass.getuser()
        Path(folder, "key").write_bytes(os.urandom(128))
        Path(folder, "key").chmod(0o600)
        Path(folder, "slurm.conf").write_text(
            f"""
            ClusterName=ssfx
            SlurmctldHost={host}(127.0.0.1)
            SlurmUser={user}
            SlurmdUser={user}
            SlurmctldPort={free_port()}
            SlurmdPort={free_port()}
            AuthInfo=socket={folder}/munge
            StateSaveLocation={folder}/state
            SlurmdSpoolDir={folder}/spool
            SlurmctldPidFile={folder}/slurmctld.pid
            SlurmdPidFile={folder}/slurmd.pid
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            SlurmdParameters=config_overrides
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            NodeName={host} NodeAddr=127.0.0.1 CPUs=4
            PartitionName=all Nodes=ALL Default=YES State=UP""".replace(
                "  ", ""
            )
        )
        monkeypatch.setenv("SLURM_CONF", f"{folder}/slurm.conf")
        daemons = [
            subprocess.Popen(
                [
                    "/usr/sbin/munged",
                    "--foreground",
                    "--force",
                    f"--key-file={folder}/key",
                    f"--socket={folder}/munge",
                    f"--pid-file={folder}/munge.pid",
                    f"--seed-file={folder}/seed",
                ]
            )
        ]
        try:
            wait_until(Path(folder, "munge").exists)
            daemons += [
                subprocess.Popen([f"/usr/sbin/{name}", "-D"]) for name in ("slurmctld", "slurmd")
            ]
            wait_until(lambda: subprocess.getoutput("sinfo -h -o %t") == "idle")
            yield
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait()


def assert_matches_one_run(start):
    command = re.search(rf"^{start} (?:.*\\\n)*.*", PAGE, re.M)[0]
    os.symlink(ROOT / "looks", "looks")
    ssfx(f"{COURTYARD} downsample -o frame.exr")
    for number in range(1, 12):
        os.link("frame.exr", f"shot.{number:04}.exr")
    shell(command, timeout=180)
    ssfx("shot.####.exr ripple grain trail -o whole/")
    ssfx("diff whole farm --tolerance 0")


def test_job_array(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_matches_one_run("sbatch")
    assert len(list(Path().glob("slurm-*.out"))) == 4


def test_gnu_parallel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_matches_one_run("parallel")
