"""The answer sentence and the main charts."""

from engine import words
from engine.analysis.contour import R_IS_ONE
from engine.analysis.curves import against_baseline
from engine.changes import is_same, key_figure, relative
from engine.model import Case, NoOptions
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.outputs import OUTPUTS
from engine.result import Answer, Period, Report


def answer(case: Case[AirborneInputs]) -> Answer:
    key = "hospital_person_days"
    ours, theirs = case.run.number(key), case.baseline_run.number(key)
    since = words.day(case.inputs.measures_start)
    if is_same(ours, theirs, OUTPUTS[key]):
        sentence = f"From {since}, patients spend {words.people(ours)} days in hospital, as in the baseline."
    else:
        sentence = f"From {since}, patients spend {relative(ours, theirs)} days in hospital than in the baseline."
    shown = (key, "notified_person_days", "deaths", "peak_hospital")
    return Answer(
        sentence,
        [key_figure(OUTPUTS[key], case.run.number(key), case.baseline_run.number(key)) for key in shown],
        caveat="Hospital and case numbers were never fitted: read the changes, not the counts.",
    )


def over_time(case: Case[AirborneInputs], options: NoOptions) -> Report:
    measures = [Period("Measures", case.inputs.measures_start, case.inputs.end_date)]
    peak = case.run.summary["peak_hospital_date"]
    return Report(
        f"The modelled hospital load peaks on {peak.quantity.written(peak.value)}.",
        [
            against_baseline(case, "in_hospital", "Hospital load", periods=measures),
            against_baseline(case, "daily_cases", "New detected cases", periods=measures),
            against_baseline(case, "daily_deaths", "Deaths", periods=measures),
            against_baseline(case, "r_effective", "Effective R", periods=measures, rules=[R_IS_ONE]),
        ],
    )
