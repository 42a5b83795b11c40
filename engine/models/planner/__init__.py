"""Every lever in one model, for the user's own regions and dates."""

from engine.inputs import Depends
from engine.model.declaration import Analysis, Model
from engine.models.planner import baseline, edits, presets
from engine.models.planner.about import ABOUT
from engine.models.planner.figures import outputs, run
from engine.models.planner.inputs.levers import opening_lever
from engine.models.planner.inputs.plan import PlannerInputs
from engine.models.planner.inputs.work import work
from engine.models.planner.search.space import adjustable
from engine.models.planner.views import (
    answer,
    best_plan,
    chance,
    costs,
    fleet,
    new_measures,
    overview,
    profile,
    r_map,
    regions_and_ages,
    subject,
    synchrony,
    target,
    trade_offs,
    vaccine_order,
)
from engine.models.planner.views.records import records

_WHO, _LEVERS, _TRAVEL, _FIND = "Regions and ages", "R₀ and levers", "Travel and fleet", "Find a plan"

MODEL = Model(
    name="planner",
    title="Planner",
    question="Which measures keep hospitals within their free beds?",
    about=ABOUT,
    inputs=PlannerInputs,
    presets=presets.PRESETS,
    simulate=run.simulate,
    outputs=outputs.OUTPUTS,
    outcomes=outputs.outcomes,
    baseline=baseline.baseline,
    baseline_text=baseline.TEXT,
    baseline_name=baseline.NAME,
    answer=answer.answer,
    own_analyses=[
        Analysis("over-time", "Overview", overview.over_time, overview.OverTimeOptions),
        Analysis(subject.ANALYSIS, "Assumptions", subject.report, tab="Overview", offered=lambda inputs: False),
        Analysis("regions-and-ages", _WHO, regions_and_ages.regions_and_ages, offered=regions_and_ages.is_offered),
        Analysis(
            vaccine_order.ANALYSIS,
            "Who to vaccinate first",
            vaccine_order.compared,
            heavy=True,
            tab=_WHO,
            offered=vaccine_order.is_offered,
        ),
        Analysis(
            "chance",
            "Chance",
            chance.chance,
            chance.ChanceOptions,
            heavy=True,
            button="Run",
            promise="Runs the plan many times with whole people and random events: will the outbreak die out, how "
            "large is it if not, and when does it reach each region?",
        ),
        Analysis("r0-map", "R₀ map", r_map.r_map, r_map.MapOptions, tab=_LEVERS),
        Analysis(
            "synchrony",
            "How outbreaks move together",
            synchrony.synchrony,
            synchrony.SynchronyOptions,
            heavy=True,
            tab=_TRAVEL,
            below=("fleet",),
            offered=lambda inputs: len(inputs.regions) > 1,
        ),
        Analysis("fleet", "Fleet", fleet.fleet, tab=_TRAVEL, offered=lambda inputs: bool(inputs.returns)),
        Analysis("costs", "Costs", costs.costs),
        Analysis(
            "best-plan",
            "Improve this plan",
            best_plan.best_plan,
            best_plan.BestPlanOptions,
            heavy=True,
            button="Search",
            promise="Searches for the dates, lengths and strengths of your limits on contact that meet the target for "
            "the least contact given up. Your plan changes only if you apply what it finds.",
            tab=_FIND,
            offered=lambda inputs: bool(adjustable(inputs)),
        ),
        Analysis("find-a-target", "Find a target", target.find_target, target.TargetOptions, heavy=True, tab=_FIND),
        Analysis("trade-offs", "Trade-offs", trade_offs.trade_offs, trade_offs.TradeOffOptions, heavy=True, tab=_FIND),
    ],
    levers_tab=_LEVERS,
    map_axes=(
        opening_lever("lockdown_date", "doses_per_day", "start_date"),
        opening_lever("mask_compliance", "mask_compliance", "days"),
    ),
    headline=Depends("start_from", {"regions": "deaths", "reported_counts": "reported_deaths"}),
    presets_for=presets.presets_for,
    resting=presets.resting,
    opens_with={"compare_with": "no_new_measures"},
    after_edit=edits.after_edit,
    idle_levers=new_measures.idle_levers,
    subject=subject.subject,
    profile=profile.profile,
    options_for=profile.options_for,
    records=records,
    work=work,
)
