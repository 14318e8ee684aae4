"""Windows refuses a file that another program has open, in the words of a missing permission."""

import os
import sys

CLOSE_IT = "Another program, such as Excel, probably has it open. Close it there, and try again."


def is_locked(error: BaseException, path: str | os.PathLike[str]) -> bool:
    return sys.platform == "win32" and isinstance(error, PermissionError) and os.path.isfile(path)
