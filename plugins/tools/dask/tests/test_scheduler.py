import errno
import os
import socket
import subprocess
import sys
from pathlib import Path

import dask
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import drawwell as dw
from drawwell._cli import main
from drawwell_dask import _connection, _scheduler
from drawwell_dask._folder import part_names

CONFIG = """
gap = { distribution = "exponential", mean = 2 }
service = { distribution = "gamma", shape = 2, mean = 10 }
kind = { distribution = "categorical", values = ["a", "b"], probs = [0.3, 0.7] }
shares = { distribution = "dirichlet", alpha = [1, 2] }
recorded = { distribution = "trace", file = "recorded.csv" }
short = { distribution = "trace", values = [1, 2, 3], repeat = false }
[[pivot]]
gap.mean = [2, 3]
"""
WORDS = ["sample", "m.toml", "--seed", "7", "-n", "20000"]
INDEPENDENT = ["gap", "service", "kind", "shares"]


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    """The workers stay in another folder, so relative paths are put to the test."""
    monkeypatch.chdir(tmp_path)
    Path("m.toml").write_text(CONFIG)
    Path("recorded.csv").write_text("wait\n1.5\n2.5\n4\n")
    with dask.config.set({"drawwell.part-values": 30_000, "drawwell.connect-timeout": 300}):
        yield


@pytest.fixture
def refused(capsys):
    """Runs a command that must fail in one line, and change no file. Gives that line."""
    Path("out.parquet").mkdir()
    Path("out.parquet/part-00000.parquet").write_text("earlier")

    def run(address, *words):
        before = files()
        assert sample(address, *(words or ["gap"])) == 2
        assert files() == before
        return capsys.readouterr().err.splitlines()[-1]

    return run


def files():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def sample(address, *words):
    return main([*WORDS, "-o", "out.parquet", "--scheduler", address, *words])


def local(*words):
    assert main([*WORDS, "-o", "local.parquet", *words]) == 0
    return pq.read_table("local.parquet")


def joined():
    return pa.concat_tables(map(pq.read_table, sorted(Path("out.parquet").iterdir())))


def test_one_thread_two_threads_and_the_cluster_write_the_same_bits(client):
    assert sample(client.scheduler.address, *INDEPENDENT) == 0
    assert sorted(os.listdir("out.parquet")) == [f"part-{i:05}.parquet" for i in range(10)]
    assert joined().equals(local(*INDEPENDENT))
    assert joined().equals(local(*INDEPENDENT, "--threads", "2"))
    assert joined().equals(pq.read_table("out.parquet"))
    draws = dw.load("m.toml", seed=7, experiment=1)["service"].sample(20_000)
    assert joined()["service"].to_numpy()[20_000:].tobytes() == draws.tobytes()


def test_processes_data_files_and_replications(client):
    words = "recorded", "gap", "--replications", "3"
    assert sample(client.scheduler.address, *words) == 0
    assert len(os.listdir("out.parquet")) == 6  # a process's run is not cut
    assert joined().equals(local(*words))


def test_the_real_command_with_a_fresh_seed_and_csv(client):
    address = client.scheduler.address.removeprefix("tcp://")
    words = ["sample", "m.toml", "gap", "-n", "10", "-o", "out.csv", "--scheduler", address]
    settings = {"DASK_DRAWWELL__PART_VALUES": "15", "DASK_DRAWWELL__CONNECT_TIMEOUT": "5m"}
    done = subprocess.run(
        [sys.executable, "-m", "drawwell", *words],
        env=os.environ | settings,
        capture_output=True,
        text=True,
        check=True,
    )
    (seed,) = {int(word) for word in done.stderr.replace(".", " ").split() if word.isdigit()}
    parts = [path.read_text().splitlines() for path in sorted(Path("out.csv").iterdir())]
    assert [lines[0] for lines in parts] == ["experiment,gap.mean,gap"] * 4
    draws = [float(line.split(",")[2]) for lines in parts for line in lines[1:]]
    assert draws == [x for model in dw.experiments("m.toml", seed) for x in model["gap"].sample(10)]


def before_part_3_is_whole(client, marker, action):
    """Has the worker that first writes that part do `action`, with its temporary file on disk."""

    def arm():
        replace = Path.replace

        def intercepted(path, target):
            if Path(target).stem == "part-00003" and not marker.exists():
                marker.touch()
                action()
            return replace(path, target)

        Path.replace = intercepted

    client.run(arm)


def test_a_worker_lost_midway_changes_nothing(client, tmp_path_factory):
    marker = tmp_path_factory.mktemp("worker") / "died"
    before_part_3_is_whole(client, marker, lambda: os._exit(1))
    assert sample(client.scheduler.address, *INDEPENDENT) == 0
    assert marker.exists()
    assert sorted(os.listdir()) == ["m.toml", "out.parquet", "recorded.csv"]
    assert joined().equals(local(*INDEPENDENT))


def test_a_full_disk_leaves_the_earlier_output(client, refused, tmp_path_factory):
    def fill():
        raise OSError(errno.ENOSPC, "No space left")

    before_part_3_is_whole(client, tmp_path_factory.mktemp("worker") / "filled", fill)
    message = refused(client.scheduler.address, *INDEPENDENT)
    assert message.startswith("out.parquet  on a worker: cannot be written: No space left. Free")


def test_a_part_that_ends_too_many_workers(client, refused, tmp_path_factory, monkeypatch):
    monkeypatch.setattr(client.cluster.scheduler, "allowed_failures", 0)
    before_part_3_is_whole(client, tmp_path_factory.mktemp("worker") / "died", lambda: os._exit(1))
    assert "ended every worker that tried it" in refused(client.scheduler.address, *INDEPENDENT)


def test_any_other_fault_on_a_worker_takes_one_line(client, refused, tmp_path_factory):
    marker = tmp_path_factory.mktemp("worker") / "failed"
    before_part_3_is_whole(client, marker, lambda: __import__("not_installed"))
    message = refused(client.scheduler.address, *INDEPENDENT)
    assert "ModuleNotFoundError: No module named 'not_installed'. Check that" in message


def test_a_failed_draw_reads_as_it_does_locally(client, refused):
    assert "ends after 3 draws" in refused(client.scheduler.address, "short")


def test_workers_of_another_version(client, refused, monkeypatch):
    monkeypatch.setattr(dw, "__version__", "0.0.1")
    assert "Install the same version" in refused(client.scheduler.address)


def test_a_worker_without_the_folder(tmp_path):
    with pytest.raises(dw.ConfigError, match="every machine has at the same path"):
        _scheduler._write_part(range(1), tmp_path / "elsewhere" / "part", b"", dw.__version__)


def test_an_interrupt_leaves_the_earlier_output(client, refused, monkeypatch):
    def interrupt(*arguments, **options):
        raise KeyboardInterrupt

    before = files()
    monkeypatch.setattr(_scheduler, "wait", interrupt)
    assert sample(client.scheduler.address, *INDEPENDENT) == 130
    assert files() == before


def test_a_failure_between_the_two_renames_brings_it_back(client, refused, monkeypatch):
    def rename(path, target):
        if path.name == "whole":
            raise OSError(errno.EIO, "Input/output error")
        os.rename(path, target)

    monkeypatch.setattr(Path, "rename", rename)
    assert "Input/output error" in refused(client.scheduler.address)


def test_earlier_outputs_are_replaced_whole(client):
    Path("out.parquet").write_text("from a run without a cluster")
    assert sample(client.scheduler.address, *INDEPENDENT) == 0
    Path("out.parquet").rename("elsewhere")
    Path("out.parquet").symlink_to("elsewhere")
    for litter in (".DS_Store", "._part-00000.parquet", "Thumbs.db", "desktop.ini"):
        Path("elsewhere", litter).touch()
    assert sample(client.scheduler.address, "gap", "-n", "0") == 0
    assert os.listdir("elsewhere") == ["part-00000.parquet"]
    assert joined().num_rows == 0


def test_other_files_are_never_replaced(client, refused):
    Path("out.parquet/notes.txt").write_text("mine")
    assert "holds 'notes.txt'" in refused(client.scheduler.address)
    assert "cannot be written" in refused(client.scheduler.address, "gap", "-o", "no/out.csv")


@pytest.mark.parametrize("listening", [False, True])
def test_nothing_answers(refused, listening):
    with socket.socket() as held, dask.config.set({"drawwell.connect-timeout": "200ms"}):
        held.bind(("127.0.0.1", 0))
        if listening:
            held.listen()
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        assert f"no Dask scheduler answered at {address} within 0.2 s" in refused(address)
        assert "cannot connect" in refused(address.replace("tcp", "pigeon"))


def test_a_workers_address(client, refused):
    assert "it is a worker, not a scheduler" in refused(min(client.nthreads()))


@pytest.mark.parametrize(
    "address",
    ["", "8786", ":8786", "tcp://", "tcp://127.0.0.1", "127.0.0.1:99999", "127.0.0.1:0", "a b:1"],
)
def test_a_malformed_address_is_never_tried(refused, address, monkeypatch):
    monkeypatch.setattr(_connection, "Client", lambda *_, **__: pytest.fail("it was tried"))
    assert "is not an address. Write it as in" in refused(address)


@pytest.mark.parametrize("setting", ["part-values", "connect-timeout", "worker-timeout"])
@pytest.mark.parametrize("value", ["soon", -1])
def test_bad_settings(client, refused, setting, value):
    with dask.config.set({f"drawwell.{setting}": value}):
        assert f"drawwell.{setting} is {value!r}" in refused(client.scheduler.address)


def test_a_cluster_without_workers(idle_client, refused):
    with dask.config.set({"drawwell.worker-timeout": "100ms"}):
        assert "has no workers. Start one" in refused(idle_client.scheduler.address)


def test_a_scheduler_lost_midway(idle_client, refused, monkeypatch):
    def close_the_cluster(message):
        cluster = idle_client.cluster
        idle_client.close()
        cluster.close()

    monkeypatch.setattr(_scheduler, "say", close_the_cluster)
    assert "the scheduler was lost" in refused(idle_client.scheduler.address)


def test_a_vast_job_has_few_parts(client, refused, monkeypatch):
    counts = []
    monkeypatch.setattr(_scheduler, "part_names", lambda count, _: counts.append(count) or [])
    refused("", "gap", "-n", "1e18")
    assert 5000 < counts[0] <= 10_000


def test_names_sort_in_order():
    names = part_names(100_001, ".npy")
    assert names == sorted(set(names))
