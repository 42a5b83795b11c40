"""How much work a scenario is, as its model estimates before running it."""

from dataclasses import dataclass

from engine.base import limits, prose
from engine.base.errors import TooMuchWorkError


@dataclass(frozen=True)
class Work:
    """The default suits a model whose size no input can raise much."""

    size: float = 0  # of one run without bands: its days times its table rows, or the like
    seconds: float = 0  # roughly what `simulate` takes on one core, bands and all

    @property
    def is_heavy(self) -> bool:
        return self.seconds > limits.LIGHT_SECONDS

    def check_runs(self, runs: int) -> None:
        """Refuses so many runs, when each number is within its limit but their product is not."""
        if runs * self.size > limits.GRID_WORK:
            raise TooMuchWorkError(
                f"This analysis needs {runs:,} runs, and at most {prose.count(limits.GRID_WORK // self.size)} of this "
                "size are allowed. Use fewer days, rows or steps."
            )
