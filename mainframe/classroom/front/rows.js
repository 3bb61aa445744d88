// Reading a run's rows: by time, and as text.
"use strict";

class Rows {
  constructor({ numbers, seconds, columns }) {
    Object.assign(this, { numbers, seconds, columns });
    // After a breakdown AIRFLOW's time can run backward; the clock does not.
    let latest = 0;
    this.clock = seconds.map((time) => (latest = Math.max(latest, time)));
    this.end = latest;
  }

  /** The row that ends the step which holds this time. */
  rowAt(time) {
    const row = this.clock.findIndex((each) => each >= time - 1e-6);
    return row < 0 ? this.clock.length - 1 : row;
  }

  /** Between two rows, a straight line. */
  between(values, time) {
    const row = this.rowAt(time);
    const before = Math.max(row - 1, 0);
    const share = clamp((time - this.clock[before]) / (this.clock[row] - this.clock[before]), 0, 1);
    return row ? values[before] + share * (values[row] - values[before]) : values[0];
  }

  at(name, time) {
    return this.between(this.columns[name], time);
  }
}

/** A run at the time on show. */
class Readings {
  constructor(run) {
    this.run = run;
    this.rows = new Rows(run.fine ?? run.rows);
    const { numbers, seconds } = run.rows;
    this.isBroken = run.goodRows < run.rowCount;
    const lastGood = numbers.findLastIndex((number) => number < run.goodRows);
    this.goodUntil = this.isBroken ? seconds[lastGood] : this.rows.end;
  }

  covers = (time) => time <= this.rows.end + 1e-6;

  moveTo(time, row = this.rows.rowAt(time)) {
    Object.assign(this, { time, row });
  }

  /** A row's own value. One that is read between two rows is marked as such. */
  text(name) {
    const { rows, row, time } = this;
    const { decimals } = this.run.glossary[name];
    if (!this.covers(time)) return "-";
    const mark = time > this.goodUntil + 1e-6 ? "? " : "";
    const values = rows.columns[name];
    if (sameTime(rows.clock[row], time)) return mark + cellText(this.run, name, values[row]);
    if ([values[row - 1], values[row]].some((value) => isFiller(this.run, name, value))) return "-";
    return `${mark}≈${printed(rows.at(name, time), decimals)}`;
  }

  withUnit = (name) => `${this.text(name)} ${prettyUnit(this.run.glossary[name].unit)}`.trim();
}

const sameTime = (a, b) => Math.abs(a - b) < 1e-6;
const nearest = (values, wanted) =>
  values.reduce((best, each) => (Math.abs(each - wanted) < Math.abs(best - wanted) ? each : best));

/** As the printout has it. Negative `decimals` count significant digits. */
function printed(value, decimals) {
  if (value === null) return "-";
  const text = decimals < 0 ? value.toPrecision(-decimals) : value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text;
}

const isFiller = (run, name, value) => run.fillers[name]?.includes(value);
const cellText = (run, name, value) =>
  printed(isFiller(run, name, value) ? null : value, run.glossary[name].decimals);

const shortNumber = (value, digits = 6) => String(Number(value.toPrecision(digits)));
const counted = (number, thing) => `${number} ${thing}${number === 1 ? "" : "s"}`;
const prettyUnit = (unit) => unit.replace(/(ft|m)([23])/g, (_, u, n) => u + "²³"[n - 2]);

/** 1, 2 or 5 times a power of ten, and no less than `rough`. */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => power * factor >= rough * 0.999999);
}
