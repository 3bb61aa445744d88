"""The sentences of a validation's report."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from golden_outputs.comparison.report import FAIL, PASS
from golden_outputs.validation.advice import likely_place, where_to_look
from golden_outputs.validation.scoring import Score, Tolerances
from golden_outputs.validation.suite import Suite


class Wording(NamedTuple):
    model: str  # what the tables call the model
    main: tuple[str, ...]
    main_results: Mapping[str, tuple[str, int]]  # the words and the decimals of each
    opening: list[str]
    cases: list[str]
    curves: str
    causes: list[str]
    tolerances: list[str]
    answer: list[str]


def wording_of(
    suite: Suite, scores: Sequence[Score], tolerances: Tolerances, defects: Sequence[str]
) -> Wording:
    runs = scores[0].runs
    glossary, against = runs.original.glossary, runs.against
    subject = "the modern solver" if against == "repaired" else "the model"
    openings = {
        "corrected": f"Our modern solver gives the corrected run at the model's own times; "
        f"`{suite.command} validate` alone shows that the two agree.",
        "repaired": (
            "Our modern solver is the model here. When another model is judged, our solver takes "
            "the place of the corrected run; this report shows how well the two agree."
        ),
        "original": f"The model is compared with {suite.program} as it is, with its errors, over "
        "the rows that it gets right by its own method. That suits another port of it.",
    }
    original_from = "our modern solver" if against == "repaired" else "the corrected run"
    model_from = "the original" if against == "original" else "the corrected run"
    return Wording(
        model="modern" if against == "repaired" else "model",
        main=suite.main,
        main_results={n: (h.words, glossary[n].decimals) for n, h in suite.main_results.items()},
        opening=[f"Corrected means {suite.repair} {openings[against]}"],
        cases=list(map(_case, scores)),
        curves=f"Curves. The greatest difference, in % of the curve's range: of the original from "
        f"{original_from}, and of {subject} from {model_from}.",
        causes=list(_causes(suite, scores, defects)),
        tolerances=list(_tolerances(suite, scores, tolerances)),
        answer=list(_answer(suite, scores, defects, subject)),
    )


def uncovered(scores: Sequence[Score]) -> tuple[str, ...]:
    runs = scores[0].runs
    judged = {row.quantity for score in scores for row in score.rows}
    return tuple(name for name in (*runs.names, *runs.suite.main_results) if name not in judged)


def _case(score: Score) -> str:
    runs = score.runs
    text = f"{score.name}, {runs.case.end:g} s: {runs.case.purpose}."
    return f"{text} {runs.shortfall}".strip()


def _causes(suite: Suite, scores: Sequence[Score], defects: Sequence[str]) -> Iterator[str]:
    """What each error is that the report names."""
    named = " ".join(row.cause for score in scores for row in score.rows).replace(",", " ").split()
    for name, text in suite.shareable_errors.items():
        if name.split()[-1] in named or name in defects:
            yield f"{_capital(name)}. {text}"


def _tolerances(suite: Suite, scores: Sequence[Score], tolerances: Tolerances) -> Iterator[str]:
    names, following = defaultdict(list), []
    for name in dict.fromkeys(row.quantity for score in scores for row in score.rows):
        main_result = suite.main_results.get(name)
        words = main_result.words if main_result else name
        if main_result and not main_result.limit and name not in tolerances.given:
            following.append(words)
        elif (chosen := tolerances.chosen(name)) is not None:
            names[f"{chosen}, as you set it."].append(words)
        else:
            limit = tolerances.default(name)
            base = "its value" if main_result else "the range"
            names[f"{limit.percent:g} % of {base}. {limit.reason}"].append(words)
    for text, group in names.items():
        yield f"{_capital(', '.join(group))}: {text}"
    if following:
        yield f"{_capital(', '.join(following))}: the tolerance of its curve."
    if names:
        yield f"No default is finer than the last digit that {suite.program} prints."
    if names and not tolerances.for_a_port:
        yield f"Not judged: {suite.left_out}"


def _answer(
    suite: Suite, scores: Sequence[Score], defects: Sequence[str], subject: str
) -> Iterator[str]:
    count, against = len(scores), scores[0].runs.against
    failed = sum(score.verdict == FAIL for score in scores)
    passed = sum(score.verdict == PASS for score in scores)
    reference = suite.program + (" as it is" if against == "original" else ", corrected")
    of_all = f"{count} case{'s' * (count > 1)}"
    of_all += f" chosen from the suite's {len(suite.cases)}" * (count < len(suite.cases))
    if passed == count:
        whose = ", with tolerances that you set" * bool(scores[0].tolerances.given)
        yield f"PASS: {subject} agrees with {reference}, in {count} of {of_all}{whose}."
    elif failed:
        rest = f"; {count - passed - failed} more could not be judged" * (passed + failed < count)
        yield f"FAIL: {subject} differs from {reference}, in {failed} of {of_all}{rest}."
    else:
        yield f"NO PASS: {count - passed} of {of_all} could not be judged."
    if against == "repaired" and passed == count:
        yield from _evidence(suite, scores)
    for problem, names in _grouped((s.name, "; ".join(s.problems)) for s in scores):
        yield f"{names}: {problem.removesuffix('.')}."
    yield from where_to_look(suite, scores)
    if defects:
        what = (
            suite.shareable_errors[defects[0]] if len(defects) == 1 else "Each is described above."
        )
        yield f"The model shares this with {suite.program}: {', '.join(defects)}. {what}"
    elif failed and against == "corrected":
        yield f"Look at {likely_place(suite, scores)}."
    if any(score.rows for score in scores):
        yield from _limits(suite, scores)


def _evidence(suite: Suite, scores: Sequence[Score]) -> Iterator[str]:
    rows = [row for score in scores for row in score.rows if row.quantity in suite.main]
    runnable = {score.name for score in scores if not score.runs.shortfall}
    tie = max(abs(row.difference) / row.range for row in rows)
    text = f"In {', '.join(suite.main)} the two differ by up to {_percent(tie)} of the range."
    errors = [abs(r.original_difference) / r.range for r in rows if r.case in runnable]
    if errors:
        text += f" {suite.program} as it is differs by up to {_percent(max(errors))}"
        text += f", {suite.attribution}."
    yield text
    if others := [score.name for score in scores if score.name not in runnable]:
        yield f"{suite.program} as it is cannot run {', '.join(others)}."
    for score in scores:
        reached, end = score.runs.reference.times[-1], score.runs.case.end
        if reached < 0.95 * end:
            yield (
                f"In {score.name} the corrected {suite.program} too ends early, at {reached:.0f} s "
                f"of {end:g}: after that, nothing confirms the modern solver."
            )


def _limits(suite: Suite, scores: Sequence[Score]) -> Iterator[str]:
    """What a pass does not say."""
    absent = uncovered(scores)
    if absent:
        names = [suite.main_results[n].words if n in suite.main_results else n for n in absent]
        yield f"Not covered: {', '.join(names)}."
    given = dict.fromkeys(name for score in scores for name in score.given)
    lacking = ((s.name, ", ".join(n for n in given if n not in s.given)) for s in scores if s.given)
    for names_of, cases in _grouped(lacking):
        yield f"Not covered in {cases}: {names_of}."


def _grouped(texts: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Each text that is not empty, with the cases that have it."""
    cases = defaultdict(list)
    for name, text in texts:
        cases[text].append(name)
    return ((text, ", ".join(names)) for text, names in cases.items() if text)


def _percent(share: float) -> str:
    return f"{100.0 * share:.{2 if share < 0.01 else 1 if share < 0.1 else 0}f} %"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
