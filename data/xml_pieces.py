"""A long XML list in pieces that end between two of its items, so that the parser can be spared a plain piece."""

import re
from copy import copy
from typing import IO
from xml.etree.ElementTree import Element, TreeBuilder

from defusedxml.ElementTree import DefusedXMLParser

_LONGEST_PIECE = 1 << 23
_ROOT_PREFIX = re.compile(rb"<(?![?!])(\w+:)?")
_OTHER_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["'](?!utf-8)""", re.IGNORECASE)


class _Items(TreeBuilder):
    def __init__(self, tag: str) -> None:
        super().__init__()
        self._tag, self.ended = tag, list[Element]()

    def end(self, tag: str) -> Element:
        element = super().end(tag)
        if tag == self._tag:
            self.ended.append(copy(element))
            element.clear()
        return element


class XmlPieces:
    """`take` a piece, and then either read its `plain` text or have it `parsed`."""

    def __init__(self, stream: IO[bytes], namespace: str, item: str) -> None:
        self._stream, self._item, self._items = stream, item.encode(), _Items(f"{{{namespace}}}{item}")
        self._parser = DefusedXMLParser(target=self._items)
        self._piece = self._rest = self._prefix = b""
        self._ended = self._among_items = False
        self._in_step = True

    def take(self, size: int) -> int:
        """Go on to a piece of about that size. Its length is 0 at the end."""
        xml, first = self._rest + self._stream.read(size), not self._piece
        if first and (root := _ROOT_PREFIX.search(xml)):
            self._prefix = root[1] or b""
        closing = b"</" + self._prefix + self._item + b">"
        while (cut := xml.rfind(closing)) < 0 and len(xml) < _LONGEST_PIECE:
            if not (more := self._stream.read(max(size, len(xml)))):
                break
            xml += more
        end = len(xml) if cut < 0 else cut + len(closing)
        self._piece, self._rest = xml[:end], xml[end:]
        self._in_step &= cut >= 0
        self._among_items = self._in_step and not first
        if not xml and not self._ended:
            self._ended = True
            self._parser.close()
        return end

    def plain(self) -> bytes | None:
        """The piece with no prefix on its tags; None unless it surely begins and ends between items, in UTF-8."""
        if not self._among_items:
            return None
        if not self._prefix:
            return self._piece
        return self._piece.replace(b"<" + self._prefix, b"<").replace(b"</" + self._prefix, b"</")

    def parsed(self) -> list[Element]:
        """The items that end in the piece."""
        # What looks like an item's end might now lie in a comment or an instruction.
        if re.search(rb"<!|<\?(?!xml\s)", self._piece) or _OTHER_ENCODING.search(self._piece, 0, 200):
            self._in_step = False
        self._parser.feed(self._piece)
        items, self._items.ended = self._items.ended, []
        return items
