"""Makes a process ready to answer at full speed."""

from engine.calibration import synthetic
from engine.models import all_models


def warm_up() -> None:
    """Compile or load the kernels of the calibration and of every model, past the result cache."""
    synthetic.outbreak([1.0])
    for model in all_models():
        model.analysis().compute(model.case(model.inputs()), model.analysis().options(model.inputs()))
