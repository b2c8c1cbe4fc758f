"""Writing files whole or not at all, and never over other content unless asked."""

import os
from collections.abc import Mapping
from pathlib import Path

from stepsolver.errors import InputError


def write_files(contents: Mapping[Path, bytes], overwrite: bool) -> None:
    """Every file is written beside its place first, and moved there only when all are ready."""
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, content in contents.items():
            if path.is_dir():
                raise InputError(f"'{path}' is a folder. Give a file's name.", "output")
            if path.is_file() and not overwrite and path.read_bytes() != content:
                raise InputError(f"'{path}' exists. Use --force to replace it.", "output")
        for path, content in contents.items():
            if path.exists() and not path.is_file():
                path.write_bytes(content)  # a device or a pipe, which must not be replaced
                continue
            target = path.resolve()
            target.parent.mkdir(parents=True, exist_ok=True)
            drafts[target] = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
            drafts[target].write_bytes(content)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"'{path}' cannot be written: {error.strerror}.", "output") from None
    finally:
        for draft in drafts.values():
            if os.path.lexists(draft):
                draft.unlink()
