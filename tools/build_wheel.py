"""The hook by which pip builds the jar, and puts it in the wheel with the shipped scenarios."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit(
                "lnss: building from source needs JDK 17 and Maven, and there is no mvn. "
                "Install them, or install lnss from a wheel."
            )
        subprocess.run(
            [maven, "-B", "-q", "-Dmaven.test.skip", "package"], cwd=self.root, check=True
        )
        # An editable install finds these in the checkout.
        if version != "editable":
            root = Path(self.root)
            build_data["force_include"] |= {
                str(root / "target/lnss.jar"): "lnss/home/lib/lnss.jar",
                str(root / "firmware-config"): "lnss/home/firmware-config",
                str(root / "docs/data.md"): "lnss/home/credits.md",
            }
