"""The command as a process: pipes, signals and a disk that fills."""

import os
import signal
import subprocess
import sys

import networkx as nx
import pytest
from examples import COMMAND, sparse_graph

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")


@pytest.fixture
def large(tmp_path):
    nx.write_weighted_edgelist(sparse_graph(0, 600), path := tmp_path / "large.txt")
    return str(path)


def test_standard_input():
    done = subprocess.run([*COMMAND, "kemeny", "-"], input=b"a b\nb a\n", capture_output=True)
    assert (done.returncode, done.stdout) == (0, b"1/2\n")


def test_a_closed_pipe_is_quiet(large):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "stationary", large, "-q"], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [(["--help"], {"numpy", "flint"}), (["stationary", "-"], {"scipy", "networkx", "matplotlib"})],
)
def test_small_jobs_load_no_more_than_they_need(arguments, absent):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    done = subprocess.run(command, input="a b\nb c\nc a\nb a", capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "argparse" in loaded, loaded & absent) == (0, True, set())


@posix
def test_a_full_disk_leaves_the_earlier_file_whole(large, tmp_path):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    (out := tmp_path / "out.tsv").write_text("earlier")
    command = [*COMMAND, "stationary", large, "-q", "-o", str(out)]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit_files)
    assert (done.returncode, done.stderr.count("\n"), out.read_text()) == (2, 1, "earlier")
    assert sorted(os.listdir(tmp_path)) == ["large.txt", "out.tsv"]


@posix
def test_ctrl_c_inside_flint_ends_the_command_and_keeps_the_earlier_file(large, tmp_path):
    (out := tmp_path / "out.tsv").write_text("earlier")
    command = [*COMMAND, "minors", large, "--method", "minors", "-o", str(out)]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        assert process.stderr.readline().startswith(b"read ")
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", -signal.SIGINT)
    assert out.read_text() == "earlier"


@posix
def test_ctrl_c_with_workers_is_quiet(tmp_path):
    (stream := tmp_path / "s.g6").write_text("Bw\n" * 100_000)
    command = [*COMMAND, "survey", stream, "--compute", "trees", "--jobs", "2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        process.stdout.read(400_000)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == (b"", -signal.SIGINT)


@posix
def test_a_terminal_shows_a_progress_bar_with_the_time_left(large):
    import pty

    ours, theirs = pty.openpty()
    command = [*COMMAND, "minors", large, "--method", "minors"]
    with subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        shown = b""
        while b"left" not in shown:
            shown += os.read(ours, 1024)
        process.kill()
    os.close(ours)
    assert b"taking minors" in shown
