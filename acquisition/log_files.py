"""The files behind what the user names: a folder's, a ZIP's or the file itself, as blocks of text."""

import codecs
import errno
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import IO, Any, cast

from analysis.failures import unreadable
from analysis.notation import unicode_encoding
from analysis.spans import with_line_feeds, without
from analysis.text import InputError, Text

MAX_FILES = 5000
MEGABYTE = 1 << 20
_BLOCK_BYTES = 2 * MEGABYTE
_DEEPEST_ZIP = 2
_LITTER = ("__macosx", "thumbs.db", "desktop.ini")
_DAMAGE = (
    EOFError,
    zlib.error,
    gzip.BadGzipFile,
    zipfile.BadZipFile,
    lzma.LZMAError,
    NotImplementedError,
    UnicodeDecodeError,
)
_BROKEN = Text(
    "The compressed file is damaged; it was read up to the damage.",
    "El archivo comprimido está dañado; se leyó hasta el daño.",
)

Progress = Callable[[int], object]
"""Told of each further count of bytes read. It may raise, to give up."""


@dataclass(frozen=True)
class LogFile:
    path: Path
    size: int
    inside: tuple[str, ...] = ()
    """Its name in the ZIP at `path`, and in any ZIP within that."""
    named: bool = True
    """Whether the user named it. A folder or a ZIP may well hold files that are no logs."""
    archive: zipfile.ZipFile | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return "/".join((str(self.path), *self.inside))

    @property
    def name(self) -> str:
        return self.inside[-1] if self.inside else self.path.name

    def refusal(self, text: Text, **values: object) -> InputError:
        return InputError(text.format(path=str(self), **values))

    @contextmanager
    def opened(self) -> Iterator[io.BufferedReader]:
        try:
            with self.stream() as file:
                yield cast(io.BufferedReader, file)
        except OSError as error:
            raise unreadable(str(self), error) from None
        except _DAMAGE:
            raise self.refusal(_BAD_ZIP) from None

    def stream(self) -> IO[bytes]:
        if self.archive is None:
            return self.path.open("rb")
        try:
            return self.archive.open(self.inside[-1])
        except (RuntimeError, ValueError):  # A password, or a method of packing that Python lacks.
            raise self.refusal(_BAD_ZIP) from None

    def head(self, count: int = 4) -> bytes:
        """Empty for a pipe, which can be read only once."""
        if self.path.exists() and not self.path.is_file():
            return b""
        with self.opened() as file:
            return file.read(count)

    def blocks(
        self,
        limit_bytes: int,
        progress: Progress,
        notes: list[Text],
        codec: tuple[str, str] = ("latin-1", "replace"),
    ) -> Iterator[str]:
        """Whole lines of its text, unpacked, in the `codec` and its `errors` unless it shows another encoding."""
        if self.size > limit_bytes:
            raise self.too_large(limit_bytes)
        with self.opened() as file:
            if not file.peek(2):
                raise self.refusal(Text("{path} is empty.", "{path} está vacío."))
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == b"\x1f\x8b" else file
            decoder, rest, total, told = None, "", 0, 0
            while block := _next_block(stream.read1, notes):
                decoder = decoder or codecs.getincrementaldecoder(unicode_encoding(block) or codec[0])(
                    codec[1]
                )
                text = with_line_feeds(rest + without(decoder.decode(block), "\0"))
                lines, _, rest = text.rpartition("\n")
                total += len(block)
                if total > limit_bytes:
                    raise self.too_large(limit_bytes)
                if len(rest) > MEGABYTE:
                    raise self.refusal(
                        Text("{path} has no line ends: it is no log.", "{path} no tiene fines de línea.")
                    )
                position = file.tell() if file.seekable() else total
                progress(position - told)
                told = position
                yield lines
            yield rest.removesuffix("\r")

    def too_large(self, limit_bytes: int) -> InputError:
        return self.refusal(
            Text(
                "{path} is over the limit of {gb:g} GB; split it.",
                "{path} supera el límite de {gb:g} GB; divídalo.",
            ),
            gb=limit_bytes / 1e9,
        )


_BAD_ZIP = Text(
    "{path}: the ZIP is damaged, locked, or packed in a way that cannot be read; unpack it first.",
    "{path}: el ZIP está dañado, tiene clave o usa una compresión desconocida; descomprímalo antes.",
)


def _next_block(read: Callable[[int], bytes], notes: list[Text]) -> bytes:
    """A block, read in pieces so that a packed file cut short gives all that it can."""
    block = bytearray()
    try:
        while (
            len(block) < _BLOCK_BYTES and _BROKEN not in notes and (piece := read(_BLOCK_BYTES - len(block)))
        ):
            block += piece
    except _DAMAGE:
        notes.append(_BROKEN)
    return bytes(block)


def log_files(paths: Sequence[Path]) -> list[LogFile]:
    """Each file once, in order of name within a folder or a ZIP."""
    found: dict[tuple[Path, tuple[str, ...]], LogFile] = {}
    for path in paths:
        try:
            files = list(islice(_under(path), MAX_FILES + 1))
        except OSError as error:
            raise unreadable(str(path), error) from None
        if not 0 < len(files) <= MAX_FILES:
            many = Text(
                "{path} holds over {n} files; choose the logs.",
                "{path} tiene más de {n} archivos; elija los registros.",
            )
            text = many if files else Text("{path} holds no files.", "{path} no contiene archivos.")
            raise InputError(text.format(path=str(path), n=MAX_FILES))
        for file in sorted(files, key=str):
            found.setdefault((file.path.resolve(), file.inside), file)
    return list(found.values())


def _under(path: Path) -> Iterator[LogFile]:
    if not path.is_dir():
        yield from _unpacked(LogFile(path, path.stat().st_size))
        return
    for each in path.rglob("*"):
        if each.is_file() and not _is_litter(each.relative_to(path).parts):
            file = LogFile(each, each.stat().st_size, named=False)
            yield from _unpacked(file)


class _Borrowed(io.RawIOBase):
    """A file that is open only during each read. A ZIP's list is then read once, and its stick can still be ejected."""

    def __init__(self, path: Path) -> None:
        self._path, self._at = path, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        at = offset + (self._path.stat().st_size if whence == io.SEEK_END else self._at if whence else 0)
        if at < 0:
            raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))
        self._at = at
        return at

    def readinto(self, buffer: Any) -> int:
        with self._path.open("rb") as file:
            file.seek(self._at)
            count = file.readinto(buffer)
        self._at += count
        return count


def _unpacked(file: LogFile) -> Iterator[LogFile]:
    """A workbook is a ZIP too, but is one file."""
    archive = None
    try:
        if len(file.inside) < _DEEPEST_ZIP and file.head() in (b"PK\x03\x04", b"PK\x05\x06"):
            with file.opened():  # for its errors
                archive = zipfile.ZipFile(
                    file.stream() if file.inside else io.BufferedReader(_Borrowed(file.path), 1 << 16)
                )
    except InputError:
        if file.named and not file.name.lower().endswith((".xlsx", ".xlsm")):
            raise
    if archive is None or {"[Content_Types].xml", "mimetype"}.intersection(archive.namelist()):
        yield file
        return
    for each in archive.infolist():
        if not each.is_dir() and not _is_litter(each.filename.split("/")):
            member = LogFile(file.path, each.file_size, (*file.inside, each.filename), False, archive)
            yield from _unpacked(member) if each.filename.lower().endswith(".zip") else [member]


def _is_litter(parts: Sequence[str]) -> bool:
    return any(
        part.lower() in _LITTER or (part.startswith((".", "~$")) and part.strip(".")) for part in parts
    )
