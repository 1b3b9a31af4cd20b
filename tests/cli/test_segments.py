import io
from itertools import chain

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_prolog.cli.segments import as_they_arrive, from_arguments


class Trickle(io.BytesIO):
    def __init__(self, content, size):
        super().__init__(content)
        self.size = size

    def read1(self, _size=-1):
        return self.read(self.size)


def from_stream(stream):
    return chain.from_iterable(as_they_arrive(stream))


def read(content, size=1000):
    return list(from_stream(Trickle(content, size)))


@given(
    st.lists(st.text("aç🍵\u2028\x85\x0c\t \u0a0a\u0100", min_size=1), max_size=4),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    st.sampled_from(["\n", "\r\n"]),
    st.booleans(),
    st.integers(1, 9),
)
def test_only_line_feeds_end_a_segment(lines, encoding, newline, ends, size):
    text = newline.join(lines) + (newline if ends and lines else "")
    expected = [(number, line, None) for number, line in enumerate(lines, 1)]
    assert read(text.encode(encoding), size) == expected


def test_empty_lines_and_lone_returns_keep_their_place():
    assert [segment.text for segment in read(b"\na\rb\n\n")] == ["", "a\rb", ""]


def test_a_line_is_handed_over_before_the_next_is_read():
    stream = Trickle(b"a\nb\n", 2)
    assert next(from_stream(stream)) == (1, "a", None)
    assert stream.tell() == 2


@pytest.mark.parametrize(("line", "reason"), [(b"caf\xe9", "byte 4 is not"), (b"a\0", "NUL")])
def test_a_bad_line_spoils_no_other(line, reason):
    first, bad, last = read(b"one\n" + line + b"\nthree")
    assert (first, last) == ((1, "one", None), (3, "three", None))
    assert reason in bad.error


def test_arguments_that_the_locale_could_not_decode_are_tried_as_utf8():
    good, bad = from_arguments(["\udcc3\udca7ay", "\udce7ay"])
    assert good == (1, "çay", None)
    assert "not valid UTF-8" in bad.error
