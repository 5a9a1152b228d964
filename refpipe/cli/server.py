"""Dagster's web server and daemon for one project, on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NoReturn

from refpipe.errors import InputError
from refpipe.store.files import write_text
from refpipe.store.history import dagster_environment
from refpipe.store.project import Project

_HOST, _USUAL_PORT = "127.0.0.1", 3000
_PACKAGE_PARENT = str(Path(__file__).parents[2])


def serve(project: Project, port: int | None, workers: int | None, scheduler: str | None) -> NoReturn:
    """This process becomes `dagster dev`, which ends its own processes on Ctrl-C or SIGTERM."""
    if project.settings().schedule:
        from refpipe.assets.automation import build_automation

        build_automation(project)  # refuses a wrong schedule
    cluster = {"REFPIPE_WORKERS": str(workers or ""), "REFPIPE_SCHEDULER": scheduler or ""}
    environment = os.environ | dagster_environment(project) | cluster | {"PYTHONWARNINGS": "ignore"}
    _claim(project)
    port = _free_port(port)
    command = [sys.executable, "-m", "dagster", "dev", "--host", _HOST, "--port", str(port)]
    command += ["--log-level", "warning", "--code-server-log-level", "warning"]
    print("Starting Dagster...", flush=True)
    subprocess.Popen([sys.executable, "-m", __name__, str(port), str(os.getpid())])
    if os.getcwd() == _PACKAGE_PARENT:  # run from a checkout, which the next line leaves
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [_PACKAGE_PARENT, os.environ.get("PYTHONPATH")]))
    os.chdir(project.history)  # Dagster would load a .env file from the user's folder
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job ignores it, and Dagster would then ignore SIGTERM
    os.execve(sys.executable, [*command, "--workspace", str(_workspace_file(project))], environment)


def _claim(project: Project) -> None:
    """Two daemons would each start every run. The lock lasts as long as the process."""
    if sys.platform != "win32":
        import fcntl

        descriptor = os.open(project.history / "ui.lock", os.O_CREAT | os.O_RDWR, 0o666)
        os.set_inheritable(descriptor, True)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise InputError(f"{project.folder}: another 'refpipe ui' is serving this project") from error


def _workspace_file(project: Project) -> Path:
    path = project.history / "workspace.yaml"
    location = {"module_name": "refpipe.definitions", "location_name": "refpipe"}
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


def _announce(port: int, server: int) -> None:
    """In a process of its own, since the one that started it has become the server."""
    while os.getppid() == server:
        with suppress(OSError, HTTPException), closing(HTTPConnection(_HOST, port, timeout=10)) as connection:
            connection.request("GET", "/server_info")
            if connection.getresponse().status == 200:
                print(f"The Dagster UI is at http://{_HOST}:{port} (Ctrl-C stops it)", flush=True)
                return
        time.sleep(0.2)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        _announce(*map(int, sys.argv[1:]))
