// The time on show: play, the slider and the zoom. Everything that moves follows from here.
"use strict";

const PLAY_SECONDS = 20; // for the span on show

class Player {
  constructor() {
    this.time = 0;
    this.zoomed = null; // the span of the charts, if it is not the whole run
    const slider = byId("time");
    slider.oninput = () => this.seek(Number(slider.value));
    slider.onkeydown = (event) => this.key(event);
    byId("play").onclick = () => this.setPlaying(!this.playing);
    byId("zoom-in").onclick = () => {
      const reach = Math.max((this.span[1] - this.span[0]) / 6, this.rows.end / 2000);
      this.zoom([this.time - reach, this.time + reach]);
    };
    byId("zoom-out").onclick = () => this.zoom(null);
    new ResizeObserver(() => {
      if (this.run && this.width !== byId("run").clientWidth)
        requestAnimationFrame(() => this.redraw());
    }).observe(byId("run"));
  }

  /** `stepOf` takes a row's number and a function to call with its step. */
  load(run, stepOf, { at = this.wanted, span = this.zoomed, overlay = null }) {
    Object.assign(this, { run, stepOf, rows: new Rows(run.rows), zoomed: span });
    byId("run").hidden = false;
    byId("step").hidden = !run.hasSteps;
    byId("time").max = this.rows.end;
    showReport(run);
    this.sheet = run.section.kind === "lock" ? new LockSection(run) : new DamSection(run);
    this.time = clamp(at ?? 0, 0, this.rows.end);
    this.row = this.rows.rowAt(this.time);
    this.overlay(overlay);
    this.wanted = at; // a run that ends before it does not make the next one forget it
  }

  overlay(modern) {
    this.charts = new Charts(this.run, modern, (time) => this.seek(clamp(time, ...this.span)));
    this.redraw();
  }

  get span() {
    const end = this.rows.end || 1;
    if (!this.zoomed) return [0, end];
    const width = Math.min(this.zoomed[1] - this.zoomed[0], end) || end;
    const start = clamp(this.zoomed[0], 0, end - width);
    return [start, start + width];
  }

  zoom(span) {
    this.zoomed = span;
    this.redraw();
  }

  redraw() {
    this.width = byId("run").clientWidth;
    this.charts.draw(this.span);
    this.rowShown = null;
    this.show();
  }

  seek(time, row = this.rows.rowAt(time)) {
    this.time = this.wanted = clamp(time, 0, this.rows.end);
    this.row = row;
    this.show();
  }

  show() {
    const { row } = this;
    const [start, end] = this.span;
    if (this.time < start - 1e-9 || this.time > end + 1e-9) {
      this.zoomed = [this.time - (end - start) / 2, this.time + (end - start) / 2];
      this.charts.draw(this.span);
    }
    const drawn = this.charts.rows;
    const place = this.run.fine ? drawn.rowAt(this.time) : row;
    const readings = this.readings(drawn, place);
    const clock = `${shortFigure(drawn.seconds[place], 5)} s`;
    byId("clock").textContent = clock;
    byId("time").setAttribute("aria-valuetext", clock);
    this.sheet.show(this.time, readings);
    this.charts.show(this.time, readings);
    byId("time").value = this.time;
    if (row !== this.rowShown) this.showRow();
  }

  /** The figures on show are one row's own, never read between two. */
  readings({ columns }, row) {
    const { glossary } = this.run;
    const text = (name) => figure(columns[name][row], glossary[name].decimals);
    return {
      figure: text,
      withUnit: (name) => `${text(name)} ${prettyUnit(glossary[name].unit)}`.trim(),
    };
  }

  showRow() {
    const { run, row, rows } = this;
    this.rowShown = row;
    showPrintout(run, row, (chosen) => this.goToRow(chosen));
    if (!run.hasSteps) return;
    this.stepOf(
      rows.numbers[Math.max(row, 1)],
      (step) => run === this.run && showStep(step, run.alteration),
    );
  }

  goToRow(wanted) {
    const row = clamp(wanted, 0, this.rows.clock.length - 1);
    this.seek(this.rows.clock[row], row);
  }

  key(event) {
    const moves = {
      ArrowLeft: -1,
      ArrowDown: -1,
      ArrowRight: 1,
      ArrowUp: 1,
      PageDown: -10,
      PageUp: 10,
    };
    if (event.key === " ") this.setPlaying(!this.playing);
    else if (event.key in moves && !event.altKey) this.goToRow(this.row + moves[event.key]);
    else return;
    event.preventDefault();
  }

  setPlaying(playing) {
    this.playing = playing;
    byId("play").textContent = playing ? "Pause" : "Play";
    cancelAnimationFrame(this.frame);
    if (!playing) return;
    if (this.time >= this.rows.end) this.seek(0);
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      const [start, end] = this.span;
      this.seek(this.time + ((end - start) * Math.min(now - before, 200)) / (1000 * PLAY_SECONDS));
      before = now;
      if (this.time >= this.rows.end) this.setPlaying(false);
      else this.frame = requestAnimationFrame(advance);
    };
    this.frame = requestAnimationFrame(advance);
  }
}

function showLesson(lesson) {
  byId("lesson").hidden = !lesson;
  byId("lesson").querySelector("details").open = false;
  byId("question").textContent = lesson?.question ?? "";
  byId("answer").textContent = lesson?.answer ?? "";
}
