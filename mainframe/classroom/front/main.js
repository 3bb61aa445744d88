// The page is live, or holds its runs with all their steps.
"use strict";

function showSaved({ runs, opening }, player) {
  const show = (run, moment) => {
    player.load(run, (row, showIt) => showIt(run.steps[row]), {
      at: run.opensAt,
      span: null,
      ...moment,
    });
  };
  const chooser = byId("runs");
  chooser.hidden = runs.length < 2;
  runs.forEach((run, n) => {
    const status = run.ok ? "" : ` (${statusOf(run)})`;
    chooser.append(
      html("option", { value: n }, `Deck ${n + 1} of ${runs.length}${status}: ${run.title}`),
    );
  });
  chooser.onchange = () => show(runs[chooser.value], {});
  showLesson(opening.lesson);
  show(runs[0], opening);
}

const data = JSON.parse(byId("data").textContent);
if (data.live) new Live(data.live, new Player());
else showSaved(data, new Player());
