"""`kasteleyn scan`, on this machine and on a Dask cluster."""

import json
import os
import resource
import signal
import socket
import subprocess
import sys

import psutil
import pytest
from frontends import PATIENCE, ROOT, wait_for

SQUARE = "{{{a,b},{c,d}},{{e,0},{0,f}},{{g,0},{0,h}},{{0,0},{0,0}}}"
SLOW = "(Pause[0.01]; numberPerfectMatchings[#])&"


def bundle(edges):
    """Two nodes joined by this many edges, which has as many matchings."""
    return "{{{" + "+".join(f"Z[{i}]" for i in range(edges)) + "}},{{}},{},{}}"


@pytest.fixture
def scan(binary, tmp_path):
    def command(*options, function="numberPerfectMatchings", source="in.jsonl", output="out.jsonl"):
        return [binary, "scan", tmp_path / source, "-e", function, "-o", tmp_path / output, *options]

    def run(*options, **names):
        return subprocess.run(command(*options, **names), capture_output=True, text=True, timeout=PATIENCE)

    run.command = command
    lines = (json.dumps({"diagram": bundle(1 + i % 9)}) + "\n" for i in range(300))
    (tmp_path / "in.jsonl").write_text("".join(lines))
    return run


EXPECTED = "".join(f'{{"id": {i + 1}, "result": "{1 + i % 9}"}}\n' for i in range(300))


def results(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def line_count(path):
    return path.read_bytes().count(b"\n") if path.exists() else 0


@pytest.mark.parametrize("jobs", ["1", "5"])
def test_lines_come_in_input_order(scan, tmp_path, jobs):
    done = scan("--jobs", jobs)
    assert (done.returncode, done.stdout) == (0, "")
    assert "300 results, 0 errors" in done.stderr
    assert (tmp_path / "out.jsonl").read_text() == EXPECTED


def test_a_bad_line_costs_that_line_only(scan, tmp_path):
    (tmp_path / "in.jsonl").write_text(
        "\n".join(
            [
                json.dumps({"id": "box", "diagram": SQUARE}),
                '{"id": 7, "diagram": "{{',
                json.dumps({"id": 8}),
                json.dumps({"diagram": SQUARE.replace("h", "a")}),
                json.dumps({"diagram": "{1,"}),
                json.dumps({"diagram": "Quit[]"}),
                json.dumps({"diagram": bundle(2)}),
            ]
        )
    )
    done = scan()
    assert done.returncode == 1 and "2 results, 5 errors" in done.stderr
    lines = results(tmp_path / "out.jsonl")
    assert [line["id"] for line in lines] == ["box", 2, 8, 4, 5, 6, 7]
    assert [line.get("result") for line in lines] == ["7", None, None, None, None, None, "2"]
    assert "line 2" in lines[1]["error"] and '"diagram"' in lines[2]["error"]


@pytest.mark.parametrize(
    ("limit", "work", "word"),
    [
        ("--timeout=3", "While[True]", "timeout"),
        ("--memory=1", "stratificationBoundaries[topCell[4,8]]", "memory"),
    ],
)
def test_a_limit_costs_that_line_only(scan, tmp_path, limit, work, word):
    (tmp_path / "in.wl").write_text(f"(* two *) list = {{{SQUARE},\n{bundle(3)}}};")
    done = scan(limit, "-j1", source="in.wl", function=f"If[getN[#] == 4, {work}, 0]&")
    first, second = results(tmp_path / "out.jsonl")
    assert done.returncode == 1 and word in first["error"]
    assert second == {"id": 2, "result": "0"}


def test_each_line_starts_from_the_init_file(scan, tmp_path):
    (tmp_path / "init.wl").write_text("seen = 10; count[k_] := ++seen")
    assert scan("--init", tmp_path / "init.wl", function="count").returncode == 0
    assert {line["result"] for line in results(tmp_path / "out.jsonl")} == {"11"}


def test_a_misspelt_function_is_refused_before_anything_is_written(scan, tmp_path):
    done = scan(function="stratificationNumber")
    assert done.returncode == 1 and "stratificationNumbers?" in done.stderr
    assert not (tmp_path / "out.jsonl").exists()


def test_nothing_is_overwritten_unasked(scan, tmp_path):
    output = tmp_path / "out.jsonl"
    output.write_text("mine\n")
    for options in [(), ("--resume",)]:
        assert "--force" in scan(*options).stderr
        assert output.read_text() == "mine\n"
    assert "overwrite" in scan("--force", output="in.jsonl").stderr
    assert scan("--force").returncode == 0 and output.read_text() == EXPECTED


def test_a_killed_scan_resumes(scan, tmp_path):
    output = tmp_path / "out.jsonl"
    for _ in range(2):
        before = line_count(output)
        running = subprocess.Popen(scan.command("--resume", "-j1", function=SLOW), stderr=subprocess.DEVNULL)
        wait_for(lambda before=before: line_count(output) > before, "more lines")
        running.kill()
        running.wait()
        with output.open("a") as torn:
            torn.write('{"id": 9')
    assert scan("--resume", function=SLOW).returncode == 0
    assert output.read_text() == EXPECTED


def test_a_full_disk_is_named_and_resumed(scan, tmp_path):
    def small_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1001, 1001))

    full = subprocess.run(scan.command(), preexec_fn=small_disk, capture_output=True, text=True)
    assert full.returncode == 1 and "--resume" in full.stderr
    assert "kept from before" in scan("--resume").stderr
    assert (tmp_path / "out.jsonl").read_text() == EXPECTED


def test_resume_refuses_another_scan(scan, tmp_path):
    scan()
    assert "function has changed" in scan("--resume", function="getK").stderr
    assert "shard has changed" in scan("--resume", "--shard=1/2").stderr
    with (tmp_path / "in.jsonl").open("a") as source:
        source.write(json.dumps({"diagram": SQUARE}))
    assert "input has changed" in scan("--resume").stderr
    assert (tmp_path / "out.jsonl").read_text() == EXPECTED


def cut_short(path, lines):
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:lines]))


@pytest.mark.parametrize("assign", ["=", ":="], ids=["at the start", "during the scan"])
def test_resume_refuses_when_a_loaded_file_has_changed(scan, tmp_path, monkeypatch, assign):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "init.wl").write_text(f'g {assign} Get["outer.wl"]; f[k_] := g[k]')
    (tmp_path / "outer.wl").write_text('Get["inner.wl"]')
    output = tmp_path / "out.jsonl"

    def resume(definition):
        (tmp_path / "inner.wl").write_text(definition)
        return scan("--init=init.wl", "--resume", function="f")

    for torn in ("", '{"file": "'):
        assert resume("numberPerfectMatchings").returncode == 0 and output.read_text() == EXPECTED
        cut_short(output, 100)
        with (tmp_path / "out.jsonl.scan").open("a") as note:
            note.write(torn)
        refused = resume("getK")
        assert "inner.wl" in refused.stderr and "has changed" in refused.stderr
        assert (refused.returncode, line_count(output)) == (1, 100)
    assert "100 lines kept" in resume("numberPerfectMatchings").stderr
    assert "overwrite" in scan("--force", function='Get["outer.wl"]', output="inner.wl").stderr


@pytest.mark.parametrize("kept", [[0, 1, 3, 4], [0, 1, 1, 2], [0, 1, 3, 2]])
def test_resume_refuses_lines_that_were_deleted_added_or_moved(scan, tmp_path, kept):
    scan()
    output = tmp_path / "out.jsonl"
    edited = "".join(EXPECTED.splitlines(keepends=True)[place] for place in kept)
    output.write_text(edited)
    assert f"line 3 has the id {kept[2] + 1} where 3 is due" in scan("--resume").stderr
    assert output.read_text() == edited
    cut_short(output, 2)
    assert scan("--resume").returncode == 0 and output.read_text() == EXPECTED


def test_resume_takes_an_output_that_an_editor_has_saved(scan, tmp_path):
    scan()
    output = tmp_path / "out.jsonl"
    cut_short(output, 5)
    text = output.read_text()
    output.write_text(text, encoding="utf-16")
    assert "UTF-16" in scan("--resume").stderr
    output.write_text(text, encoding="utf-8-sig", newline="\r\n")
    assert "5 lines kept" in scan("--resume").stderr
    assert output.read_text(encoding="utf-8-sig") == EXPECTED


def test_a_scan_of_the_first_format_resumes(scan, tmp_path):
    (tmp_path / "in.jsonl").write_bytes(b'{"diagram": "{{{a}},{{}},{},{}}"}\n' * 2)
    (tmp_path / "out.jsonl").write_text('{"id": 1, "error": "kept"}\n')
    note = {
        "format": 1,
        "input_sha256": "20f2f624dae6a777d27f772893ed48ca86fa50220765c9a984593060f8df033c",
        "function": "numberPerfectMatchings",
        "init_sha256": None,
        "shard": "1/1",
    }
    (tmp_path / "out.jsonl.scan").write_text(json.dumps(note))
    assert scan("--resume").returncode == 1
    assert results(tmp_path / "out.jsonl") == [{"id": 1, "error": "kept"}, {"id": 2, "result": "1"}]


def test_shards_join_into_the_whole(scan, tmp_path):
    for shard in range(1, 8):
        scan(f"--shard={shard}/7", output=f"{shard}.jsonl")
    assert "".join((tmp_path / f"{shard}.jsonl").read_text() for shard in range(1, 8)) == EXPECTED


def test_import_reads_the_output(scan, binary, tmp_path):
    scan()
    code = 'Total[Lookup[Import["out.jsonl"], "result"]]'
    total = subprocess.run([binary, "eval", code], cwd=tmp_path, capture_output=True, text=True).stdout
    assert int(total) == sum(1 + i % 9 for i in range(300))


@pytest.fixture
def cluster(binary, tmp_path):
    """Starts a scan on two workers, which run in the folder `remote`."""
    from distributed import Client

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address = f"tcp://127.0.0.1:{port}"
    environment = os.environ | {"KASTELEYN_BINARY": str(binary), "PYTHONPATH": str(ROOT / "python")}
    (tmp_path / "remote").mkdir()
    started = []

    def start(module, *arguments, cwd=tmp_path / "remote", **options):
        command = [sys.executable, "-m", module, *arguments]
        started.append(subprocess.Popen(command, env=environment, cwd=cwd, start_new_session=True, **options))
        return started[-1]

    def drive(command):
        arguments = ["--scheduler", address, "--batch=10", *command[2:]]
        return start("kasteleyn.dask", *arguments, cwd=tmp_path, stderr=subprocess.PIPE, text=True)

    local = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    try:
        start("distributed.cli.dask_scheduler", f"--port={port}", *local)
        drive.workers = [
            start("distributed.cli.dask_worker", address, "--nthreads=1", "--no-nanny", *local) for _ in "ab"
        ]
        with Client(address, timeout=PATIENCE) as client:
            client.wait_for_workers(2, timeout=PATIENCE)
        yield drive
    finally:
        for process in started:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_output(scan, cluster, tmp_path):
    with (tmp_path / "in.jsonl").open("a") as source:
        source.write('not JSON\n{"id": "é", "diagram": "{1}"}\n')
    (tmp_path / "init.wl").write_text(f"f = {SLOW.replace('0.01', '0.05')}")
    options = ["--init", tmp_path / "init.wl", "--timeout=100"]
    assert scan(*options, "-j8", function="f", output="local.jsonl").returncode == 1
    driver = cluster(scan.command(*options, function="f"))
    wait_for(lambda: line_count(tmp_path / "out.jsonl") >= 20, "the first batches")
    os.killpg(cluster.workers[0].pid, signal.SIGKILL)
    assert line_count(tmp_path / "out.jsonl") < 300
    assert driver.wait(PATIENCE) == 1
    assert (tmp_path / "out.jsonl").read_bytes() == (tmp_path / "local.jsonl").read_bytes()


def test_a_scan_that_is_stopped_leaves_nothing_running_on_the_cluster(scan, cluster):
    def batches():
        return [child for worker in cluster.workers for child in psutil.Process(worker.pid).children()]

    for stop, status in [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)]:
        driver = cluster(scan.command("--resume", function="Pause[1000]&"))
        wait_for(lambda: len(batches()) == 2, "both workers to start")
        os.killpg(driver.pid, stop)
        _, messages = driver.communicate(timeout=PATIENCE)
        assert driver.returncode == status
        assert messages == "Interrupted. Run the same command with --resume to go on.\n" * (status == 130)
        wait_for(lambda: not batches(), "the batches to end")


def test_a_worker_with_another_copy_of_a_loaded_file_stops_the_scan(scan, cluster, tmp_path):
    (tmp_path / "mine.wl").write_text("numberPerfectMatchings")
    (tmp_path / "remote" / "mine.wl").write_text("getK")
    _, messages = cluster(scan.command(function='Get["mine.wl"]')).communicate(timeout=PATIENCE)
    assert "mine.wl differs" in messages and "Traceback" not in messages
    assert line_count(tmp_path / "out.jsonl") == 0
