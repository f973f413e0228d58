"""The messaging protocol, under jupyter_client."""

import datetime
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
import zmq
from diagrams import complete_graph
from frontends import PATIENCE, ROOT, Kernel, plain, wait_for
from jupyter_client.manager import KernelManager
from jupyter_client.session import Session

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def start_slow(kernel: Kernel, code: str) -> str:
    """Starts a cell, and waits until it has run long enough to show its progress."""
    request = kernel.client.execute(code)
    kernel.heard(lambda m: m["parent_header"].get("msg_id") == request and m["msg_type"] == "display_data")
    return request


@pytest.mark.parametrize(
    "code", ["While[True]", f"matchingPolytopeNumbers[{complete_graph(12)}]"], ids=["loop", "math"]
)
def test_an_interrupt_keeps_the_variables(kernel: Kernel, code: str) -> None:
    kernel.run("x = 7")
    request = start_slow(kernel, code)
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["ename"] == "Interrupted"
    assert kernel.run("x").text == "7"


@posix_only
def test_sigint_interrupts_too(kernel: Kernel) -> None:
    request = start_slow(kernel, "x = 7; While[True]")
    kernel.manager.signal_kernel(signal.SIGINT)
    assert kernel.finish(request).reply["ename"] == "Interrupted"
    assert kernel.run("x").text == "7"


def test_an_interrupt_with_nothing_to_stop_spares_the_next_cell(kernel: Kernel) -> None:
    kernel.client.control_channel.send(kernel.client.session.msg("interrupt_request", {}))
    assert kernel.client.get_control_msg(timeout=PATIENCE)["content"]["status"] == "ok"
    assert kernel.run("Total[Table[i, {i, 10000}]]").text == "50005000"


def test_progress_updates_in_place_and_is_taken_away(kernel: Kernel) -> None:
    request = start_slow(kernel, "While[True]")
    kernel.heard(lambda message: message["msg_type"] == "update_display_data")
    kernel.manager.interrupt_kernel()
    run = kernel.finish(request)
    (first,) = run.contents("display_data")
    updates = run.contents("update_display_data")
    assert "<progress" in updates[0]["data"]["text/html"]
    assert all(update["transient"] == first["transient"] for update in updates)
    assert updates[-1]["data"] == {}


def test_heartbeat_and_control_answer_while_a_cell_runs(kernel: Kernel) -> None:
    start_slow(kernel, "While[True]")
    with zmq.Context() as context, context.socket(zmq.REQ) as socket:
        socket.connect(f"tcp://{kernel.manager.ip}:{kernel.manager.hb_port}")
        socket.send(b"an echo")
        assert socket.poll(PATIENCE * 1000)
        assert socket.recv() == b"an echo"
    kernel.client.control_channel.send(kernel.client.session.msg("kernel_info_request", {}))
    reply = kernel.client.get_control_msg(timeout=PATIENCE)
    assert reply["content"]["implementation"] == "kasteleyn"


@pytest.mark.parametrize(("stop", "status", "y"), [(True, "aborted", "y"), (False, "ok", "1")])
def test_cells_queued_behind_a_failure(kernel: Kernel, stop: bool, status: str, y: str) -> None:
    # Both are stamped before either is sent, as when a notebook runs all its cells.
    session = kernel.client.session
    contents = [{"code": "1 + ]", "stop_on_error": stop}, {"code": "y = 1"}]
    failing, queued = [session.msg("execute_request", content) for content in contents]
    queued["header"]["date"] = failing["header"]["date"]
    for message in (failing, queued):
        kernel.client.shell_channel.send(message)
    assert kernel.finish(failing["msg_id"]).reply["status"] == "error"
    reply = kernel.finish(queued["msg_id"]).reply
    assert (reply["status"], reply.get("execution_count")) == (status, None if stop else 2)
    assert kernel.run("y").text == y


def test_an_error_marks_the_guilty_part_and_the_next_cell_runs(kernel: Kernel) -> None:
    run = kernel.run("a = 1\nb = 1+]")
    (error,) = run.outputs
    lines = [plain(line) for line in error["traceback"]]
    row = next(row for row, line in enumerate(lines) if "b = 1+]" in line)
    assert lines[row].split()[0] == "2"
    assert lines[row + 1][lines[row].index("]")] in "┬─^"
    assert "31m" not in "".join(error["traceback"]), "red is lost on Jupyter's red ground"
    assert run.reply["status"] == "error"
    assert kernel.run("2+2").text == "4"


def test_percent_follows_the_numbers_shown(kernel: Kernel) -> None:
    assert kernel.run("2+3;").outputs == []
    assert kernel.run("%+1").text == "6"
    kernel.run("100", store_history=False)
    kernel.run("200", silent=True)
    run = kernel.run("{%, %%, %1}")
    assert (run.text, run.reply["execution_count"]) == ("{6, 5, 5}", 3)
    assert kernel.run("10\n% + 1").text == "11"


def test_a_comment_alone_is_a_silent_success(kernel: Kernel) -> None:
    run = kernel.run("(* nothing *)")
    assert (run.reply["status"], run.outputs) == ("ok", [])


def test_outputs_come_in_order(kernel: Kernel) -> None:
    outputs = kernel.run("1\nPrint[2]\n3").outputs
    assert [one.get("text") or one["data"]["text/plain"] for one in outputs] == ["1", "2\n", "3"]


def test_many_prints_arrive_whole(kernel: Kernel) -> None:
    outputs = kernel.run("Do[Print[i], {i, 20000}]").outputs
    assert "".join(one["text"] for one in outputs).split() == [str(i + 1) for i in range(20000)]


def test_endless_printing_is_cut_and_can_be_followed(kernel: Kernel) -> None:
    request = kernel.client.execute("i = 0; While[True, Print[++i]]")
    kernel.heard(lambda message: "Printed last: " in str(message["content"].get("data")))
    kernel.manager.interrupt_kernel()
    *streams, error = kernel.finish(request).outputs
    assert error["ename"] == "Interrupted"
    lines = "".join(one["text"] for one in streams).splitlines()
    start, note, end = lines[:25000], lines[25000], lines[25001:]
    assert start == [str(i + 1) for i in range(25000)]
    assert note.startswith(f"[{int(end[-1]) - 25010} lines left out")


def test_dates_are_read_as_dates(kernel: Kernel) -> None:
    for message in kernel.run("Print[1]; 2").messages:
        assert isinstance(message["header"]["date"], datetime.datetime)


def test_a_client_that_stops_reading_holds_up_no_other(kernel: Kernel) -> None:
    with zmq.Context() as context, context.socket(zmq.SUB) as stalled:
        stalled.rcvhwm, stalled.rcvbuf, stalled.linger = 1, 4096, 0
        stalled.subscribe(b"")
        stalled.connect(f"tcp://{kernel.manager.ip}:{kernel.manager.iopub_port}")
        assert stalled.poll(PATIENCE * 1000)
        # Each cell is broadcast as it starts.
        for number in range(20):
            assert kernel.run(f"(*{'.' * 10**6}*) {number}").text == str(number)
        results = []
        while len(results) < 20 and stalled.poll(PATIENCE * 1000):
            topic, *_, content = stalled.recv_multipart()
            if topic == b"execute_result":
                results.append(json.loads(content)["data"]["text/plain"])
        assert results == [str(number) for number in range(20)]


@posix_only
@pytest.mark.usefixtures("kernelspec")
def test_the_ipc_transport(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    manager = KernelManager(kernel_name="kasteleyn", transport="ipc", ip="socket")
    manager.start_kernel()
    client, heard = manager.client(), []
    try:
        client.start_channels()
        client.wait_for_ready(timeout=PATIENCE)
        client.execute_interactive("Print[6 7]", output_hook=heard.append, timeout=PATIENCE)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    assert "42\n" in [message["content"].get("text") for message in heard]


def test_the_wheels_kernelspec_imports_nothing_from_the_notebooks_folder(
    binary: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    for name in ("kasteleyn", "random", "signal", "runpy", "types"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit(3)")
    monkeypatch.setenv("JUPYTER_PATH", str(ROOT / "python/wheel-data/data/share/jupyter"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    monkeypatch.setenv("KASTELEYN_BINARY", str(binary))
    with Kernel(tmp_path) as kernel:
        assert kernel.manager.kernel_spec.argv[0] == "python"
        assert kernel.run("1 + 1").text == "2"


def test_a_huge_result_is_shortened_and_kept(kernel: Kernel) -> None:
    data = kernel.run("Range[10^6]").data
    assert len(json.dumps(data)) < 200_000
    assert "shortened" in data["text/plain"].lower()
    assert kernel.run("Length[%]").text == "1000000"


def test_a_named_character_is_its_letter(kernel: Kernel) -> None:
    kernel.run("α=1")
    assert kernel.run(r"\[Alpha]+1").text == "2"


def test_completion_and_help_at_every_position(kernel: Kernel) -> None:
    code = '"²𝐚"; α+Ran'
    kernel.run("α=1")
    for cursor in range(len(code) + 3):
        reply = kernel.ask("complete_request", code=code, cursor_pos=cursor).reply
        assert reply["cursor_start"] <= reply["cursor_end"] == min(cursor, len(code))
        typed = code[reply["cursor_start"] : reply["cursor_end"]]
        begins = [match.startswith(typed) for match in reply["matches"]]
        assert begins == sorted(begins, reverse=True) and any(begins) == bool(begins)
        assert kernel.ask("inspect_request", code=code, cursor_pos=cursor).reply["status"] == "ok"
    assert typed == "Ran"
    assert "Range" in reply["matches"]
    assert kernel.ask("complete_request", code=code, cursor_pos=7).reply["matches"] == ["α"]


def test_a_silent_cell_runs_and_shows_nothing(kernel: Kernel) -> None:
    run = kernel.run("Print[1]; z = 5", silent=True)
    assert {message["msg_type"] for message in run.messages} == {"status"}
    assert kernel.run("z").text == "5"
    history = kernel.ask("history_request", hist_access_type="tail", n=9).reply["history"]
    assert history == [[1, 1, "z"]]


def test_user_expressions(kernel: Kernel) -> None:
    run = kernel.run("x = 2", user_expressions={"good": "x^3", "bad": "1+]"})
    results = run.reply["user_expressions"]
    assert results["good"]["data"]["text/plain"] == "8"
    assert results["bad"]["status"] == "error"
    assert kernel.run("%").text == "2"


def test_every_request_gets_a_reply(kernel: Kernel) -> None:
    assert kernel.ask("execute_request", code="1+1").text == "2"
    assert kernel.ask("execute_request", code=5).reply["ename"] == "MalformedRequest"
    assert kernel.ask("no_such_request").reply["ename"] == "UnsupportedRequest"
    assert kernel.ask("comm_info_request").reply["comms"] == {}
    assert kernel.run("2+2").text == "4"


def test_a_comm_to_an_unknown_target_is_closed(kernel: Kernel) -> None:
    request = kernel.send("comm_open", {"comm_id": "c", "target_name": "unknown", "data": {}})
    assert "comm_close" in [message["msg_type"] for message in kernel.caused_by(request)]


@pytest.mark.parametrize("key", [b"wrong", b""], ids=["wrong", "unsigned"])
@pytest.mark.parametrize("channel", ["shell", "control"])
def test_a_wrong_signature_is_dropped(kernel: Kernel, channel: str, key: bytes) -> None:
    socket = getattr(kernel.client, f"{channel}_channel").socket
    forger = Session(key=key)
    forger.send(socket, "execute_request", {"code": "forged = 1"})
    forger.send(socket, "shutdown_request", {"restart": False})
    socket.send_multipart([b"not", b"a message"])
    honest = kernel.client.session.send(socket, "kernel_info_request", {})
    reply = getattr(kernel.client, f"get_{channel}_msg")(timeout=PATIENCE)
    assert reply["parent_header"]["msg_id"] == honest["msg_id"]
    assert kernel.run("forged").text == "forged"


def test_shutdown_ends_a_busy_kernel(kernel: Kernel) -> None:
    start_slow(kernel, "While[True]")
    kernel.client.shutdown(restart=True)
    reply = kernel.client.get_control_msg(timeout=PATIENCE)
    assert reply["content"] == {"status": "ok", "restart": True}
    assert kernel.manager.provisioner.process.wait(PATIENCE) == 0


def test_a_restart_forgets_the_variables(kernel: Kernel) -> None:
    kernel.run("x = 7")
    kernel.manager.restart_kernel()
    kernel.client.wait_for_ready(timeout=PATIENCE)
    run = kernel.run("x")
    assert (run.text, run.reply["execution_count"]) == ("x", 1)


def test_quit_in_a_notebook_starts_afresh(kernel: Kernel) -> None:
    assert kernel.run("x = 7; Quit[]").reply["payload"][0]["source"] == "ask_exit"
    assert kernel.run("x").text == "x"


@pytest.mark.usefixtures("kernelspec")
def test_the_kernel_ends_when_its_jupyter_dies() -> None:
    jupyter = (
        "import os; from jupyter_client.manager import start_new_kernel;"
        "manager, _ = start_new_kernel(kernel_name='kasteleyn');"
        "print(manager.provisioner.pid, flush=True); input(); os._exit(1)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", jupyter], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as parent:
        assert parent.stdin and parent.stdout
        process = psutil.Process(int(parent.stdout.readline()))
        parent.stdin.write("\n")

    def has_ended() -> bool:
        try:
            return bool(process.status() == psutil.STATUS_ZOMBIE)
        except psutil.NoSuchProcess:
            return True

    assert wait_for(has_ended, "the kernel to end")


def test_a_bad_connection_file_is_named(binary: Path, tmp_path: Path) -> None:
    path = tmp_path / "connection.json"
    path.write_text("{}")
    run = subprocess.run([binary, "kernel", "-f", path], capture_output=True, text=True, check=False)
    assert run.returncode == 1
    assert str(path) in run.stderr


def test_clients_may_come_and_go(kernel: Kernel) -> None:
    kernel.run("x = 7")
    for _ in range(20):
        visitor = kernel.manager.client(session=Session(key=kernel.manager.session.key))
        visitor.start_channels(hb=False)
        visitor.get_iopub_msg(timeout=PATIENCE)
        visitor.execute("Range[1000]")
        visitor.comm_info()
        visitor.stop_channels()
    assert kernel.run("x").text == "7"
