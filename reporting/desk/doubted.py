"""The desk's question before an upload that may be a slip."""

from collections.abc import Sequence


class Doubted(Exception):
    """An upload that is not taken until its sender confirms it with this `token`."""

    def __init__(self, doubts: Sequence[str], token: str) -> None:
        super().__init__(*doubts)
        self.doubts, self.token = doubts, token
