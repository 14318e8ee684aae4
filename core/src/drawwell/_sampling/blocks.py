"""The fixed blocks of positions in which draws are made, whatever the user asks for at a time.

Changing these sizes changes the streams of every kind that is not inverted, so they are frozen.
"""

from bisect import bisect_right


class Blocks:
    """Four growing blocks that end at size/128, size/16, size/4 and size, then blocks of `size`."""

    def __init__(self, size: int) -> None:
        self.size = size
        self._starts = sorted({0, size // 128, size // 16, size // 4} - {size})

    def index(self, position: int) -> int:
        if position < self.size:
            return bisect_right(self._starts, position) - 1
        return position // self.size + len(self._starts) - 1

    def start(self, index: int) -> int:
        later = index - len(self._starts)
        return self._starts[index] if later < 0 else (later + 1) * self.size

    def around(self, position: int) -> tuple[int, int]:
        index = self.index(position)
        return self.start(index), self.start(index + 1)

    def spans(self, start: int, end: int) -> list[tuple[int, int, int]]:
        """The index, start and end of each block that meets [start, end)."""
        indices = range(self.index(start), self.index(end - 1) + 1) if start < end else ()
        return [(index, self.start(index), self.start(index + 1)) for index in indices]


class Anywhere(Blocks):
    """For draws that do not depend on blocks, which then only say how far to draw ahead."""

    def around(self, position: int) -> tuple[int, int]:
        start, end = super().around(position)
        # After an array, a lightly used sampler holds far fewer draws than it has given.
        return position, end if position == start else min(end, position + max(position // 4, 32))


def sized_for(values_per_draw: int, most: int) -> Blocks:
    """Blocks of `most` draws, halved until one holds at most 2^16 values or a single draw."""
    while most > 1 and most * values_per_draw > 2**16:
        most //= 2
    return Blocks(most)
