"""Any model's analyses and answer, past the cache."""

from engine.models import all_models


def _case(inputs, baseline):
    return next(model for model in all_models() if isinstance(inputs, model.inputs)).case(inputs, baseline)


def report_of(inputs, analysis, baseline=None, **options):
    case = _case(inputs, baseline)
    chosen = case.model.analysis(analysis)
    return chosen.compute(case, chosen.options(inputs, **options))


def sentence_of(inputs, baseline=None):
    case = _case(inputs, baseline)
    return case.model.answer(case).sentence


def blocks_of(report, kind):
    return [block for block in report.blocks if isinstance(block, kind)]


def figures_of(report):
    return {key: figure.value for key, figure in report.summary.items()}


def values_of(report, *keys):
    return [report.summary[key].value for key in keys]
