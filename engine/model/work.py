"""How much work a scenario is, as its model estimates before running it."""

from dataclasses import dataclass

from engine.base import limits, prose
from engine.base.errors import TooMuchWorkError


@dataclass(frozen=True)
class Work:
    """The default suits a model whose size no input can raise much."""

    size: float = 0  # of one run without bands: its days times its table rows, or the like
    seconds: float = 0  # roughly what `simulate` takes on one core, bands and all
    allowance: float = limits.GRID_WORK  # runs times size, in one analysis

    @property
    def is_heavy(self) -> bool:
        return self.seconds > limits.LIGHT_SECONDS

    def allows(self, runs: int) -> bool:
        return runs * self.size <= self.allowance

    def check_runs(self, runs: int) -> None:
        """Refuses so many runs, when each number is within its limit but their product is not."""
        if not self.allows(runs):
            raise TooMuchWorkError(
                f"This analysis needs {runs:,} runs, and at most {prose.count(self.allowance // self.size)} of this "
                "size are allowed. Use fewer days, rows or steps."
            )
