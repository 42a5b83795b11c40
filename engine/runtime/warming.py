"""Makes a process ready to answer at full speed."""

from engine.calibration import synthetic
from engine.models import all_models
from engine.numerics import chance


def warm_up() -> None:
    """Compile or load the kernels of the calibration, chance runs and every model, past the result cache."""
    synthetic.outbreak([1.0])
    chance.kernel()
    for model in all_models():
        model.analysis().compute(model.case(model.inputs()), model.analysis().options(model.inputs()))
