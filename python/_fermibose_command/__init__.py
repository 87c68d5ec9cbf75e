"""The `fermibose` command that the wheel installs. It stands outside the package, so as not to wait for NumPy."""

import importlib.machinery
import importlib.util
import signal
import sys


def _restore_signals() -> None:
    """Undoes what Python set up, so that signals end the command as they end one that cargo built."""
    # Python leaves an ignored Ctrl-C ignored, as in a background job.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)


def main() -> int:
    _restore_signals()
    package = importlib.util.find_spec("fermibose")
    folders = package.submodule_search_locations if package else None
    native = importlib.machinery.PathFinder.find_spec("fermibose._native", folders) if folders else None
    if native is None or native.loader is None:
        sys.exit("error: the extension module of fermibose is missing; install the package again")
    module = importlib.util.module_from_spec(native)
    native.loader.exec_module(module)
    return int(module.run_command(["fermibose", *sys.argv[1:]]))
