// The page is live, or holds its runs with all their steps.
"use strict";

/** The address holds the deck's number and the moment. */
function showSaved({ runs, opening }) {
  const { overlay = null, lesson, exercise = 0 } = opening;
  const chooser = byId("runs");
  const write = () => {
    const { at, span } = player.moment;
    const moment = { at, span: span ?? (opening.span ? null : undefined) };
    history.replaceState(null, "", addressOf({ place: Number(chooser.value) + 1, moment }));
  };
  const player = new Player((moving) => rewriteAddress(write, moving));
  const open = () => {
    const { place, moment } = readAddress();
    const run = runs[place - 1] ?? runs[0];
    const { at = opening.at, span = opening.span } = moment;
    chooser.value = runs.indexOf(run);
    byId("run").hidden = false;
    player.open({ at, span });
    player.load(run, overlay, (row) => run.steps[row]);
    showVerdict(run, overlay ?? undefined);
    say("save-input", run.inputs.cards ? "Save deck" : "Save case");
    byId("save-input").onclick = () => saveInput(run.inputs);
  };
  chooser.hidden = runs.length < 2;
  runs.forEach((run, n) => {
    const { text } = verdictOn(run);
    const mark = text === "ok" ? "" : ` (${text})`;
    chooser.append(html("option", { value: n }, `Deck ${n + 1} of ${runs.length}${mark}: ${run.title}`));
  });
  chooser.onchange = () => {
    const place = Number(chooser.value) + 1;
    history.pushState(null, "", addressOf({ place }));
    open();
  };
  addEventListener("popstate", open);
  showLesson(lesson, exercise);
  open();
}

byId("large").onclick = () => {
  const large = document.documentElement.classList.toggle("large");
  byId("large").setAttribute("aria-pressed", large);
};
const data = JSON.parse(byId("data").textContent);
if (data.live) new Live(data.live);
else showSaved(data);
