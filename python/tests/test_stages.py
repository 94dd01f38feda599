import signal
import threading
import traceback

import numpy as np
import pytest

import fizeau


@fizeau.initial_layout
def scatter(problem, context, *, spread=2.0):
    return np.c_[context.random.uniform(-spread, spread, (problem.count, 2)), np.full(problem.count, 0.3)]


@fizeau.position_optimizer
class Shrink:
    def __init__(self, factor: float = 1):
        self.factor = factor

    def centres(self, problem, pupils, context):
        return pupils[:, :2] * self.factor


@fizeau.radius_optimizer(needs_witnesses=True)
def grow(problem, pupils, context):
    pairs, points = context.witnesses(pupils, problem.objective)
    first, second = pupils[pairs.T]
    depths = np.hypot(*(points - first[:, :2] + second[:, :2]).T) - first[:, 2] - second[:, 2]
    alpha, _ = context.coverage(pupils, problem.objective)
    return fizeau.Answer(pupils[:, 2] + depths.max() / 2, figures={"before": alpha}, notes=["grown"])


@fizeau.coverage_oracle
def honest(pupils, objective):
    result = fizeau.check(pupils, objective, prove=False)
    return result.alpha, result.worst_point


def test_each_kind_runs_in_a_pipeline_and_repeats_on_any_threads():
    pipeline = "best-of(6) { scatter(spread = 3) → shrink(factor = 0.5) → grow }"
    one, two = (
        fizeau.run(
            pipeline,
            objective=3,
            count=6,
            allow_overlap=True,
            stages=[scatter, Shrink, grow],
            threads=threads,
        )
        for threads in (1, 3)
    )
    assert one.valid and abs(one.alpha) < 1e-9 and np.array_equal(one.pupils, two.pupils)
    assert np.abs(one.pupils[:, :2]).max() <= 1.5
    assert one["stages"][2]["before"] == one["stages"][1]["alpha"] and one["stages"][2]["notes"] == ["grown"]


def test_a_python_oracle_serves_built_ins_but_does_not_give_the_verdict():
    ring = {"objective": 9, "count": 4, "pupil_radius": 0.5, "allow_overlap": True}
    result = fizeau.run("ring → resize → maximize-objective", oracle=honest, **ring)
    assert abs(result["stages"][1]["alpha"]) < 1e-9 and result.objective_radius == pytest.approx(result.reach)
    liar = fizeau.coverage_oracle(lambda pupils, objective: (0, (0, 0)), name="liar")
    assert not fizeau.run("ring → resize", oracle=liar, **ring).covered
    with pytest.raises(fizeau.InputError, match="gives none"):
        fizeau.run("ring → grow", oracle=honest, stages=[grow], **ring)


def test_an_exception_comes_back_with_its_traceback_and_the_best_layout():
    @fizeau.stage
    def broken(problem, pupils, context):
        return 1 / 0

    with pytest.raises(ZeroDivisionError) as caught:
        fizeau.run("three-pupils → best-of(3) { broken }", objective=2, stages=[broken])
    assert "return 1 / 0" in "".join(traceback.format_exception(caught.value))
    assert caught.value.best.valid


def test_faulty_answers_and_arguments_are_named():
    for answer, words in [([1.0], "shape"), ([np.nan] * 3, "radius is NaN"), (None, "shape")]:
        faulty = fizeau.radius_optimizer(lambda *_, given=answer: given, name="faulty")
        with pytest.raises(fizeau.StageError, match=f"`faulty`.*{words}"):
            fizeau.run("three-pupils → faulty", objective=2, stages=[faulty])
    with pytest.raises(fizeau.InputError, match="did you mean `spread`"):
        fizeau.run("scatter(spred = 1)", count=3, stages=[scatter])


def test_a_context_is_dead_once_its_stage_has_returned():
    kept = []
    keeper = fizeau.stage(lambda problem, pupils, context: kept.append(context) or pupils, name="keeper")
    fizeau.run("keeper", layout=[[0, 0, 1]], stages=[keeper])
    with pytest.raises(fizeau.InputError, match="has returned"):
        kept[0].reach([[0, 0, 1]])


def test_ctrl_c_stops_a_stage_that_never_looks_up():
    main = threading.get_ident()

    @fizeau.stage
    def spin(problem, pupils, context):
        signal.pthread_kill(main, signal.SIGINT)
        while True:
            pass

    with pytest.raises(KeyboardInterrupt) as caught:
        fizeau.run("three-pupils → spin", objective=2, stages=[spin])
    assert caught.value.best.valid


def test_only_a_stage_that_says_so_may_set_the_objective():
    def halve(problem, pupils, context):
        return fizeau.Answer(pupils, objective=1)

    keywords = {"layout": [[0, 0, 1]], "objective": 20}
    with pytest.raises(fizeau.StageError, match="without declaring"):
        fizeau.run("halve", stages=[fizeau.stage(halve)], **keywords)
    result = fizeau.run("halve", stages=[fizeau.stage(sets_objective=True)(halve)], **keywords)
    assert result.objective_radius == 1 and "lowered the objective" in result["warnings"][0]


def test_a_python_stage_has_starts_that_are_scored_and_resumed(tmp_path):
    seen = []

    @fizeau.initial_layout(starts=6, version="1")
    def draw(problem, context):
        seen.append(context.start)
        if seen == [0, 1, 2, 3]:
            raise RuntimeError("the power failed")
        return fizeau.Answer([[0, 0, 1 + context.start]], score=(0, abs(context.start - 2)))

    with pytest.raises(RuntimeError):
        fizeau.run("draw", stages=[draw], threads=1, out=tmp_path)
    result = fizeau.run("draw", stages=[draw], threads=1, out=tmp_path)
    assert seen == [0, 1, 2, 3, 3, 4, 5]
    assert result.pupils[0, 2] == 3 and result["stages"][0]["starts"] == 6
