"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import hashlib
import os
import re
from pathlib import Path

from grader.errors import InputError, Place

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PLAIN_NAME = re.compile(r"\w([\w.@+-]*\w)?")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def read_bytes(path: Path, *, max_megabytes: int) -> bytes:
    limit = max_megabytes * 2**20
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        cause = f"cannot be read ({error.strerror})"
        raise InputError(cause, "Check the name and the folder.", Place(path)) from None
    if len(content) > limit:
        raise InputError(f"is larger than {max_megabytes} MB", "Check that it is the right file.", Place(path))
    return content


def decode(content: bytes, place: Place) -> str:
    """Text with plain newlines. A legacy code page is refused, since its letters cannot be known."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if content.startswith(mark)), None)
    if encoding is None and b"\0" in content[:200]:
        encoding = "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            "is not Unicode text", "Save it again with the encoding UTF-8.", Place(place.file, line)
        ) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def write_atomically(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def file_stem(student_id: str) -> str:
    """The id itself when it is a safe file name everywhere; otherwise a safe and unique stand-in."""
    plain = _PLAIN_NAME.fullmatch(student_id) and not _WINDOWS_DEVICE.fullmatch(student_id)
    if plain and len(student_id.encode()) <= 100:
        return student_id
    readable = re.sub(r"\W+", "_", student_id)[:30].strip("_") or "id"
    return f"{readable}-{hashlib.sha256(student_id.encode()).hexdigest()[:10]}"
