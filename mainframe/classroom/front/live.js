// The live page: each change goes to the server, and what comes back goes to the player.
"use strict";

// What the page says while an answer is slow to come.
const WAITING = {
  run: "Running. The first run may take some seconds.",
  modern: "The modern solver is running. The first time, it has to be compiled.",
  step: "Working through the step.",
  page: "Working through every step, for the saved page.",
};

async function ask(question, asked) {
  const notice = html("p", { class: "message" }, WAITING[question]);
  const slow = setTimeout(() => byId("waiting").append(notice), 1000);
  try {
    const headers = { "Content-Type": "application/json" };
    const body = JSON.stringify(asked);
    return await (await fetch(question, { method: "POST", headers, body })).json();
  } catch {
    return { error: "the classroom command has stopped; start it again" };
  } finally {
    clearTimeout(slow);
    notice.remove();
  }
}

/** One question at a time. Of those that come meanwhile, only the newest is asked. */
function inTurn(question) {
  let [busy, next] = [false, null];
  return async (asked, answered) => {
    next = [asked, answered];
    if (busy) return;
    busy = true;
    try {
      while (next) {
        const [now, done] = next;
        next = null;
        done(await ask(question, now), next === null);
      }
    } finally {
      busy = false;
    }
  };
}

class Live {
  constructor(live, player) {
    Object.assign(this, { starts: live.starts, player });
    [this.askRun, this.askStep, this.askModern] = ["run", "step", "modern"].map(inTurn);
    this.controls = new Controls(live, (name) => this.rerun(name));
    this.lessonButtons = [];
    live.starts.forEach(({ label, lesson }, number) => {
      byId("starts").append(html("option", { value: number }, lesson ? `Lesson: ${label}` : label));
      if (!lesson) return;
      this.lessonButtons[number] = html("button", {}, label);
      this.lessonButtons[number].onclick = () => this.start(number);
      byId("lessons").append(this.lessonButtons[number]);
    });
    byId("lessons").hidden = byId("save-page").hidden = false;
    byId("starts").onchange = () => this.start(Number(byId("starts").value));
    byId("reset").onclick = () => this.start(this.controls.number);
    byId("overlay").onchange = () => this.overlay();
    byId("save-page").onclick = () => this.savePage();
    const named = () =>
      this.starts.findIndex(({ lesson }) => lesson && `#${lesson.name}` === location.hash);
    addEventListener("hashchange", () => this.start(Math.max(named(), 0)));
    this.start(Math.max(named(), 0));
  }

  start(number) {
    const { lesson, opening } = this.starts[number];
    history.replaceState(null, "", lesson ? `#${lesson.name}` : "/");
    byId("starts").value = number;
    this.lessonButtons.forEach((button, n) => button.setAttribute("aria-pressed", n === number));
    showLesson(lesson);
    this.controls.start(number);
    this.player.setPlaying(false);
    this.opening = opening;
    this.rerun();
  }

  rerun(moved) {
    const setting = this.controls.setting();
    byId("run").setAttribute("aria-busy", true);
    this.askRun({ setting }, (run, newest) => {
      if (setting.start !== this.controls.number) return;
      if (!run.error) this.show(run, setting);
      if (!newest) return;
      this.controls.blame(run.error, ...(run.error ? [run.field, moved] : []));
      if (run.error) showStatus("Not run", "bad");
      const stale = this.shown ? " Below is the last run that worked." : "";
      say("trouble", run.error && `Not run: ${run.error}.${stale}`);
      byId("run").classList.toggle("stale", Boolean(run.error));
      byId("run").setAttribute("aria-busy", false);
    });
  }

  show(run, setting) {
    const { opening } = this;
    const moment = opening ? { at: opening.at ?? run.opensAt, span: opening.span ?? null } : {};
    this.opening = null;
    this.shown = setting;
    const stepOf = (row, show) =>
      this.askStep({ setting, row }, (step) => step.error || show(step));
    this.player.load(run, stepOf, { ...moment, overlay: this.currentModern() });
    if (byId("overlay").checked) this.overlay();
    else say("overlay-note", "");
  }

  /** Repairs and the word length do not touch the modern solver, so its run may be kept. */
  currentModern() {
    const same = this.modern?.of === JSON.stringify(this.shown.values);
    return byId("overlay").checked && same ? this.modern.run : null;
  }

  overlay() {
    if (!this.shown) return;
    const run = this.currentModern();
    if (!byId("overlay").checked || run) {
      const failed = run && !run.ok ? `The modern run: ${run.warnings.join(" ")}` : "";
      say("overlay-note", failed);
      this.player.overlay(run);
      return;
    }
    const of = JSON.stringify(this.shown.values);
    say("overlay-note", "");
    this.askModern({ setting: this.shown }, (answer, newest) => {
      if (!newest || !byId("overlay").checked) return;
      if (answer.error) return say("overlay-note", `No modern run: ${answer.error}.`);
      this.modern = { of, run: answer };
      this.overlay();
    });
  }

  async savePage() {
    if (!this.shown) return;
    const { time: at, span } = this.player;
    byId("save-page").disabled = true;
    const saved = await ask("page", {
      setting: this.shown,
      modern: Boolean(this.currentModern()),
      at,
      span,
    });
    byId("save-page").disabled = false;
    if (saved.error) say("trouble", `Not saved: ${saved.error}.`);
    else download("classroom.html", saved.page, "text/html");
  }
}
