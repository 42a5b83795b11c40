"""Random valid inputs for any model, made from its declarations."""

from hypothesis import strategies as st

from engine.base.errors import InputError
from engine.inputs import Choice, Date, Number, Reference, Rows, Switch, Whole


def values(field):
    """Values that one scalar input allows, its extremes among them; None for other kinds."""
    if isinstance(field, Number):
        return st.sampled_from(field.allowed) | st.floats(*field.allowed)
    if isinstance(field, Whole):
        return st.sampled_from(field.allowed) | st.integers(*map(int, field.allowed))
    if isinstance(field, Date):
        return st.sampled_from(field.allowed) | st.dates(*field.allowed)
    if isinstance(field, Choice):
        return st.sampled_from(list(field.options))
    return st.booleans() if isinstance(field, Switch) else None


@st.composite
def valid_inputs(draw, model, most=12):
    """A preset with up to `most` inputs or table cells changed; a change that breaks a rule is left out."""
    inputs = model.preset(draw(st.sampled_from(list(model.presets))))
    for name in draw(st.lists(st.sampled_from(list(inputs.fields)), max_size=most)):
        field = inputs.fields[name]
        if isinstance(field, Rows) and getattr(inputs, name):
            value = field.stored(getattr(inputs, name))
            column = draw(st.sampled_from([c for c in field.row.fields.values() if values(c) is not None]))
            draw(st.sampled_from(value))[column.name] = column.stored(draw(values(column)))
        elif isinstance(field, Reference) and getattr(inputs, field.table):
            value = draw(st.sampled_from(getattr(inputs, field.table))).id
        elif values(field) is not None:
            value = draw(values(field))
        else:
            continue
        try:
            inputs = inputs.replace(**{name: value})
        except InputError:
            continue
    return inputs
