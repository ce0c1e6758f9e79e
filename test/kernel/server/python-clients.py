"""Drives the installed kernel with jupyter_client or nbclient, and prints what came back as JSON."""

import json
import sys

import nbformat
from jupyter_client.manager import start_new_kernel
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

TIMEOUT = 120


def with_jupyter_client():
    manager, client = start_new_kernel(kernel_name="kantor", startup_timeout=TIMEOUT)

    def run(code, on_stream=lambda: None):
        outputs = {}

        def note(message):
            outputs[message["msg_type"]] = message["content"]
            if message["msg_type"] == "stream":
                on_stream()

        client.execute_interactive(code, output_hook=note, timeout=TIMEOUT)
        return outputs

    try:
        run("const keep = complex(1, 2)")
        seen = {
            "interrupted": run("await null; console.log(); while (true) {}", manager.interrupt_kernel),
            "kept": run("keep.im"),
            "completion": client.complete('const s = "𝐚𝐚𝐚"; Math.sq', reply=True, timeout=TIMEOUT)["content"],
        }
        manager.restart_kernel()
        client.wait_for_ready(timeout=TIMEOUT)
        return {**seen, "restarted": run("keep")}
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def with_nbclient(allow_errors, *cells):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    client = NotebookClient(notebook, kernel_name="kantor", allow_errors=allow_errors, timeout=TIMEOUT)
    try:
        client.execute()
    except CellExecutionError as error:
        return {"raised": str(error)}
    nbformat.validate(notebook)
    return {"outputs": [cell.outputs for cell in notebook.cells], "metadata": notebook.metadata}


scenario, *parameters = json.loads(sys.argv[1])
print(json.dumps({"jupyter_client": with_jupyter_client, "nbclient": with_nbclient}[scenario](*parameters)))
