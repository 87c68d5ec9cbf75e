import os
import runpy
import sys

import pytest

from . import install

install(os.environ["FERMIBOSE_CACHE"], pytest.MonkeyPatch())
sys.argv = sys.argv[1:]
runpy.run_path(sys.argv[0], run_name="__main__")
