"""The measures of tools/bench, a module for each part of the product."""

import os
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = SOURCE / "build-bench"
PROGRAMS = BUILD / "tests" / "bench"
CLI = BUILD / "src" / "cli" / "watchstand-cli"
WINDOW = BUILD / "src" / "app" / "watchstand"

# For the tests' helpers, which start the simulator and the desktop.
os.environ["WS_BUILD_DIR"] = str(BUILD)
sys.path.insert(0, str(SOURCE / "tests"))
