"""Dagster's web server and daemon for one project, on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from filelock import FileLock, Timeout

from refpipe.assets import build_automation
from refpipe.errors import InputError
from refpipe.project.files import write_text
from refpipe.project.folder import Project
from refpipe.resources.history import dagster_environment

_HOST, _USUAL_PORT = "127.0.0.1", 3000
_ENDING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP")


def serve(project: Project, port: int | None, workers: int | None, scheduler: str | None) -> None:
    """Returns when the user interrupts it."""
    build_automation(project)  # refuses a wrong schedule
    cluster = {"REFPIPE_WORKERS": str(workers or ""), "REFPIPE_SCHEDULER": scheduler or ""}
    environment = os.environ | dagster_environment(project) | cluster | {"PYTHONWARNINGS": "ignore"}
    try:
        with FileLock(project.history / "ui.lock", timeout=0):  # two daemons would each start every run
            _run_dagster(project, _free_port(port), environment)
    except Timeout as error:
        raise InputError(f"{project.folder}: another 'refpipe ui' is serving this project") from error


def _run_dagster(project: Project, port: int, environment: dict[str, str]) -> None:
    from dagster_shared.ipc import get_ipc_shutdown_pipe, open_ipc_subprocess, send_ipc_shutdown_message

    listening, telling = get_ipc_shutdown_pipe()
    command = [sys.executable, "-m", "dagster", "dev", "--host", _HOST, "--port", str(port), "--log-level", "warning"]
    command += ["--workspace", str(_workspace_file(project)), "--shutdown-pipe", str(listening)]
    for name in _ENDING_SIGNALS:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    # In a session of its own, so that Ctrl-C reaches only this process, which ends the others in order.
    dagster = open_ipc_subprocess(
        command, env=environment, cwd=project.history, pass_fds=[listening], start_new_session=True
    )
    try:
        while dagster.poll() is None and not _answers(port):
            time.sleep(0.2)
        if dagster.poll() is None:
            print(f"The Dagster UI is at http://{_HOST}:{port} (Ctrl-C stops it)", flush=True)
        dagster.wait()
    except KeyboardInterrupt:
        send_ipc_shutdown_message(telling)
        with suppress(subprocess.TimeoutExpired):
            dagster.wait(timeout=150)
        return
    raise OSError("Dagster stopped; its messages are above")


def _workspace_file(project: Project) -> Path:
    path = project.history / "workspace.yaml"
    installed_in = str(Path(__file__).parent.parent)
    location = {"module_name": "refpipe.definitions", "location_name": "refpipe", "working_directory": installed_in}
    write_text(path, json.dumps({"load_from": [{"python_module": location}]}))
    return path


def _free_port(wanted: int | None) -> int:
    try:
        with socket.create_server((_HOST, wanted or _USUAL_PORT)) as probe:
            return probe.getsockname()[1]
    except (OSError, OverflowError) as error:
        if wanted:
            raise InputError(f"the port {wanted} cannot be used; choose another with --port") from error
    with socket.create_server((_HOST, 0)) as probe:
        return probe.getsockname()[1]


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((_HOST, port)) == 0
