// A lesson's text and one of its exercises, with the thing to watch right below it.
"use strict";

let lookFor = ""; // the start of the headings that the exercise is about

const isWatched = (heading) => Boolean(lookFor) && heading.startsWith(lookFor);

/** `choose` is called with the place of another exercise. A saved page has only its own. */
function showLesson(lesson, chosen, choose) {
  const exercise = lesson?.exercises[chosen];
  lookFor = exercise?.look_for ?? "";
  byId("lesson").hidden = !lesson;
  byId("run").dataset.watch = exercise?.watch ?? "";
  // A warning may hold the answer, so an exercise starts with them folded.
  byId("warnings").open = !lesson;
  byId("spoiler").hidden = !lesson;
  if (!lesson) return;
  byId("lesson-title").textContent = `Read the lesson: ${lesson.title}`;
  byId("lesson-text").replaceChildren(...lesson.text.split("\n\n").map((p) => html("p", {}, p)));
  const buttons = lesson.exercises.map((_, n) => {
    const button = html("button", { "aria-pressed": n === chosen }, n + 1);
    button.onclick = () => {
      choose?.(n);
      byId("exercises").querySelector("[aria-pressed=true]").focus();
    };
    return button;
  });
  byId("exercises").replaceChildren(html("b", {}, "Exercise"), ...(choose ? buttons : [buttons[chosen]]));
  byId("question").textContent = exercise.question;
  byId("answer").textContent = exercise.answer;
  byId("answer").parentElement.open = false;
}
