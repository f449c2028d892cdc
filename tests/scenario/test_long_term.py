import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from structuralcodes.codes import mc2010
from support import example

from impactsim import InputError, limit_curves, service_life
from impactsim.scenario.codes.long_term import DAY, sustained_share
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes
from impactsim.studies.assess.strengths import strengths_of

HELD = {"column.concrete.long_term": {"age": "30 years", "loaded_at": "28 days", "cement": "rapid"}}


@given(
    st.floats(2, 20_000),
    st.floats(0, 60),
    st.sampled_from([("slow", "32.5 N"), ("normal", "42.5 N"), ("rapid", "52.5 R")]),
)
def test_gain_against_structuralcodes(days, celsius, cement):
    late = {"age": days * DAY, "temperature": f"{celsius} °C", "cement": cement[0]}
    concrete = Member.of(
        example("intact", {"column.concrete": {"strength": 38e6, "long_term": late}})
    ).column.concrete
    age = mc2010.t_T(celsius, days)
    assert concrete.strength == approx(38e6 * mc2010.beta_cc(age, 38, cement[1]), rel=1e-6)


def test_the_sustained_share_meets_the_codes_two_anchors():
    """Model Code 2010: 0.96 at twenty minutes, the length of a test, and about three quarters for decades."""
    assert sustained_share(20 * 60) == approx(0.96)
    assert sustained_share(50 * 365 * DAY) == approx(0.73, abs=0.005)


@pytest.mark.parametrize("text", ["10 °C", "10 C", "50 °F", "283.15 K", "10 degC"])
def test_temperatures(text):
    case = example("intact", {"column.concrete.long_term": {"age": "1 year", "temperature": text}})
    assert case.column.concrete.long_term.temperature == approx(10)


def test_it_reaches_the_quick_methods_and_life():
    def curves(*changes):
        return limit_curves(
            example("intact", *changes), methods=["analytical", "section"], axial=[1e6]
        ).assessments

    assert all(held.margin < fresh.margin for held, fresh in zip(curves(HELD), curves(), strict=True))
    short = {"life.years": 2, "life.scatter": "none", "life.samples": 16}
    held, fresh = (
        service_life(example("life", short, more), jobs=1).table["capacity_N"] for more in (HELD, {})
    )
    assert (held < fresh).all()


def test_a_warning_near_the_long_term_limit():
    assert not any("no impact" in note for note in mistake_notes(example("corroded")))
    assert any("no impact" in note for note in mistake_notes(example("corroded", {"loads.axial": 1.55e6})))
    with pytest.raises(InputError, match="later than"):
        example("intact", {"column.concrete.long_term": {"age": "1 year", "loaded_at": "2 years"}})


@pytest.mark.parametrize("concrete", [{"class": "C60/75"}, {"strength": 65e6}])
def test_the_mean_strength_decides_how_it_hardens(concrete):
    late = {"long_term": {"age": "40 years", "cement": "slow"}}
    young, old = (example("car-park", {"column.concrete": concrete | more}) for more in ({}, late))
    for before, after in zip((young, *strengths_of(young)[:2]), (old, *strengths_of(old)[:2]), strict=True):
        gain = Member.of(after).column.concrete.strength / Member.of(before).column.concrete.strength
        assert gain == approx(1.211, abs=1e-3)
    analysed = Member.of(strengths_of(old).mean).column.concrete.strength
    assert f"a mean of {analysed / 1e6:.4g} MPa" in strengths_of(old).reading[0]
