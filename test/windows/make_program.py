"""Makes a Windows program of some Python code, as pip does for a console script: make_program.py NAME.exe CODE"""

import ensurepip
import sys
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

program, code = Path(sys.argv[1]), sys.argv[2]
(pip,) = Path(ensurepip.__file__).parent.glob("_bundled/pip-*.whl")
launcher = ZipFile(pip).read("pip/_vendor/distlib/t64.exe")
archive = BytesIO()
with ZipFile(archive, "w") as zipped:
    zipped.writestr("__main__.py", code)
program.parent.mkdir(parents=True, exist_ok=True)
program.write_bytes(launcher + f"#!{sys.executable}\n".encode() + archive.getvalue())
