"""The sbatch script, on a real Slurm cluster of two nodes that listens on loopback only."""

import contextlib
import getpass
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from batches import LONG_NAME, content, make_archive, narrow

CONFIG = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={run}/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation={run}/state
SlurmdSpoolDir={run}/%n
SlurmctldPidFile={run}/controller.pid
SlurmdPidFile={run}/%n.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port={ports[1]} CPUs=2
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port={ports[2]} CPUs=2
PartitionName=all Nodes=n1,n2 Default=YES State=UP
"""


def wait_until(condition, what):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)


def free_ports(count):
    with contextlib.ExitStack() as stack:
        sockets = [stack.enter_context(socket.create_server(("127.0.0.1", 0)))
                   for _ in range(count)]
        return [each.getsockname()[1] for each in sockets]


@pytest.fixture
def cluster(tool, monkeypatch):
    munged, controller, node, sinfo = map(tool, ("munged", "slurmctld", "slurmd", "sinfo"))
    with contextlib.ExitStack() as stack:
        # Not in tmp_path: munge wants its socket in a folder that everyone can enter.
        run = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp")))
        run.chmod(0o755)

        def start(*command):
            daemon = stack.enter_context(subprocess.Popen(command, stdin=subprocess.DEVNULL))
            stack.callback(daemon.terminate)

        (run / "munge.key").touch(0o600)
        (run / "munge.key").write_bytes(os.urandom(128))
        start(munged, "--foreground", f"--socket={run}/munge.socket", f"--key-file={run}/munge.key",
              f"--pid-file={run}/munge.pid", f"--seed-file={run}/munge.seed")
        wait_until((run / "munge.socket").exists, "munge")
        (run / "slurm.conf").write_text(
            CONFIG.format(run=run, user=getpass.getuser(), ports=free_ports(3)))
        # No cgroup is used, and this plugin alone starts without root or a cgroup file system.
        (run / "cgroup.conf").write_text("CgroupPlugin=cgroup/v1\n")
        monkeypatch.setenv("SLURM_CONF", str(run / "slurm.conf"))
        for name in ("state", "n1", "n2"):
            (run / name).mkdir()
        start(controller, "-D")
        start(node, "-D", "-N", "n1")
        start(node, "-D", "-N", "n2")
        wait_until(lambda: sinfo("-hN", "-o", "%t", code=None).stdout.split() == ["idle"] * 2,
                   "the nodes")
        stack.callback(tool("scancel"), "--user", getpass.getuser(), code=None)
        yield


def test_an_array_with_one_task_killed_and_run_again(cluster, diskwitness, built, root, tool):
    archive = make_archive(built, Path("in"), 90, LONG_NAME)
    diskwitness("keygen", "--name", "Example Lab", "-o", "lab")
    options = ["--format", "json", "--key", "lab/key.pem", "--cert", "lab/cert.pem"]
    diskwitness("batch", archive, "-o", "whole", *options)

    # Task 2 tells of its inputs into a pipe that nobody empties, and so stalls part way.
    os.mkfifo("stall")
    stall = os.open("stall", os.O_RDWR)
    narrow(stall)
    wrapper = Path("wrapper").resolve()
    wrapper.write_text(f"""#!/bin/sh
        echo "$SLURMD_NODENAME" >>nodes
        [ "$SLURM_ARRAY_TASK_ID" = 2 ] && [ -p stall ] && exec '{diskwitness}' "$@" -v 2>stall
        exec '{diskwitness}' "$@"
        """)
    wrapper.chmod(0o755)

    def submit():
        printed = tool("bash")(root / "analyzer/batch/diskwitness.sbatch", 3, archive, "out",
                               *options, env={"DISKWITNESS": str(wrapper)}).stdout
        return dict(line.split() for line in printed.splitlines())

    def wait_for_the_queue():
        wait_until(lambda: not tool("squeue")("-h").stdout, "the jobs")

    jobs = submit()
    work = Path("out/batch-in-progress")
    wait_until(lambda: (work / "shard-2-of-3.1.journal").exists()
               and (work / "shard-3-of-3.jsonl").exists(), "the tasks")
    tool("scancel")("--signal=KILL", "--full", f"{jobs['shards']}_2")
    wait_for_the_queue()
    assert "shard 2/3 is missing" in Path(f"slurm-{jobs['merge']}.out").read_text()
    assert not Path("out/index.html").exists()
    assert set(Path("nodes").read_text().split()) == {"n1", "n2"}

    os.close(stall)
    os.unlink("stall")
    jobs = submit()
    wait_for_the_queue()
    assert "checked and kept" in Path(f"slurm-{jobs['shards']}_2.out").read_text()
    assert content(Path("out")) == content(Path("whole"))
    diskwitness("verify", "out", "--trust", "lab/cert.pem")
