"""A block of a log's text as stamps, sources and sentences.

Lines of one shape differ only in their digits. So one of each shape is read by the ordinary rules, which also
say where the fast digits stand, and those are then read from all its like at once.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import nan

import numpy as np

from acquisition.collector import taken_apart
from acquisition.framing import HEAD, HEX_VALUE, sentences, tag_time_s
from acquisition.lines import pieces_of
from acquisition.shapes import by_shape, number_at
from acquisition.stamps import LONGEST, Stamps, source_in
from analysis.decimals import ZERO
from analysis.notation import is_binary
from analysis.spans import Labels, Spans, any_text, without

_ANY_SENTENCE = re.compile(HEAD[:-1] + r'[,;\t"]')
_TRAILER_START = re.compile(r"[,;\t ](?=\[?\d)")
_TAG_BLOCK = re.compile(r"\\([^\\*]*)(?:\*(..))?\\")
_TAG_TIME, _TAG_SOURCE = re.compile(r"[\\,]c:(\d{9,15}(?:\.\d+)?)[,*\\]"), re.compile(r"[\\,]s:([^,*\\]*)")
_MOST_NAMES = 40
"""More in one block are no names of ports, but a serial number of some kind."""
_SHAPE_OF_TAG = bytes.maketrans(b"123456789ABCDEF", b"0" * 15)


@dataclass(frozen=True, eq=False)
class Block:
    stamps_s: np.ndarray
    sources: Sequence[str] | str
    """Of each sentence, or the one of all."""
    sentences: Sequence[str]

    def rows(self) -> Iterator[tuple[float, str, str]]:
        sources = [self.sources] * len(self.sentences) if isinstance(self.sources, str) else self.sources
        return zip(self.stamps_s.tolist(), sources, self.sentences, strict=True)


def block_of(text: str, stamps: Stamps) -> Block:
    if not (("$" in text or "!" in text) and _ANY_SENTENCE.search(text)):
        return Block(np.empty(0), "", [])
    if is_binary(text):  # Noise has start marks everywhere, each behind a "stamp" of its own shape.
        text = "\n".join(filter(_ANY_SENTENCE.search, text.split("\n")))
    before, tags, texts, rests = pieces_of(without(text, '"'))
    stamps_s, names = read_stamps(before, stamps, named=True)
    rest = "\n".join(rests) if any_text(rests) else ""
    odd = any(mark in rest for mark in "$!\\")
    if rest and np.isnan(stamps_s).any():
        trailers = [re.split(r"\*\w\w(?!.*\*)", each[-300:])[-1] for each in rests] if odd else rests
        behind_s, _ = read_stamps(trailers, stamps, start=_TRAILER_START)
        stamps_s = np.where(np.isnan(stamps_s), behind_s, stamps_s)
    if odd:
        lines = zip(Block(stamps_s, names, texts).rows(), tags, rests, strict=True)
        rows = [
            each
            for (stamp_s, source, sentence), tag, more in lines
            for each in (
                taken_apart(stamp_s, source, tag + sentence + more)
                if tag or more
                else [(stamp_s, source, sentence)]
            )
        ]
        return Block(np.array([row[0] for row in rows]), [row[1] for row in rows], [row[2] for row in rows])
    if any_text(tags):
        tagged_s, senders = _read_tags(tags)
        stamps_s = np.where(np.isnan(stamps_s), tagged_s, stamps_s)
        if names and senders:
            pairs = zip(
                *([each] * len(texts) if isinstance(each, str) else each for each in (names, senders)),
                strict=True,
            )
            names = [f"{name} {sender}".strip() for name, sender in pairs]
        else:
            names = names or senders
    return Block(stamps_s, names, texts)


def read_stamps(
    texts: Sequence[str], stamps: Stamps, named: bool = False, start: re.Pattern[str] | None = None
) -> tuple[np.ndarray, Sequence[str] | str]:
    """The time in each text, NaN where there is none; and if `named`, the source that it names.

    With `start`, the time is looked for only after that pattern.
    """
    times_s, names = np.full(len(texts), nan), _Names(len(texts))
    if not any_text(texts):
        return times_s, ""
    for members, own in by_shape(Spans.of(texts).rows(LONGEST)):
        text, letters = texts[members[len(members) // 2]][:LONGEST], own
        if start:
            skipped = found.end() if (found := start.search(text)) else len(text)
            text, letters = text[skipped:], own[:, skipped:]
        example = stamps.spelled(text)
        digits = [at for at in range(example.start, example.end) if chr(letters[0, at]).isdigit()]
        fine_s = number_at(letters, digits) * example.worth_s
        letters[:, digits] = ZERO
        coarse = Labels.of_rows(letters)
        times_s[members] = np.array([stamps.read(each) for each in coarse.names])[coarse.which] + fine_s
        if named:
            names.give(members, [source_in(each) for each in coarse.names], coarse.which)
    return times_s, names.each() if len(names.known) <= min(_MOST_NAMES, 3 + len(texts) / 2) else ""


def _read_tags(tags: Sequence[str]) -> tuple[np.ndarray, Sequence[str] | str]:
    times_s, names = np.full(len(tags), nan), _Names(len(tags))
    for members, letters in by_shape(Spans.of(tags).rows(LONGEST), _SHAPE_OF_TAG):
        example, sound = tags[members[0]][:LONGEST], np.ones(len(members), bool)
        for block in _TAG_BLOCK.finditer(example):
            if block[2]:
                given = HEX_VALUE[letters[:, slice(*block.span(2))]] @ (16, 1)
                sound &= np.bitwise_xor.reduce(letters[:, slice(*block.span(1))], axis=1) == given
            elif not block[1]:
                sound[:] = False
        if time := _TAG_TIME.search(example):
            digits = [at for at in range(*time.span(1)) if example[at] != "."]
            value = number_at(letters, digits, len(time[1].partition(".")[0]) - 1)
            value = np.where(value > 1e11, value / 1000, value)
            times_s[members] = np.where((value > 0) & (value < 1e10), value, nan)
        elif "c:" in example:
            sound[:] = False
        if source := _TAG_SOURCE.search(example):
            sources = Labels.of_rows(letters[:, slice(*source.span(1))])
            names.give(members, sources.names, sources.which)
        if not re.fullmatch(rf"(?:{_TAG_BLOCK.pattern})*", example):
            sound[:] = False
        for index in members[~sound].tolist():
            fields = next(sentences(tags[index] + "$TAG,"))[0]
            times_s[index] = tag_time_s(fields) or nan
            names.give(np.array([index]), [fields.get("s", "")], np.zeros(1, int))
    return times_s, names.each()


class _Names:
    def __init__(self, count: int) -> None:
        self.known = {"": 0}
        self._numbers = np.zeros(count, int)

    def give(self, members: np.ndarray, names: Sequence[str], which: np.ndarray) -> None:
        numbers = [self.known.setdefault(name.strip(), len(self.known)) for name in names]
        self._numbers[members] = np.array(numbers)[which]

    def each(self) -> Sequence[str] | str:
        if not np.ptp(self._numbers):
            return list(self.known)[self._numbers[0]]
        return Labels(list(self.known), self._numbers)
