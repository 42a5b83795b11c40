from engine.models import get_model

MODEL = get_model("airborne")


def test_a_baseline_in_another_district_is_pointed_out():
    chennai = MODEL.inputs(district="chennai")
    assert "compares two districts" in MODEL.answer(MODEL.case(chennai, MODEL.inputs())).warnings[0]
    assert not MODEL.answer(MODEL.case(chennai)).warnings
