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
    const row = this.clock.findIndex((each) => each >= time - 1e-9);
    return row < 0 ? this.clock.length - 1 : row;
  }

  /** Between two rows, a straight line: for drawing only. */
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

/** As the printout has it. Negative `decimals` count significant digits. */
function figure(value, decimals) {
  if (value === null) return "-";
  const text = decimals < 0 ? value.toPrecision(-decimals) : value.toFixed(decimals);
  return Number(text) === 0 ? text.replace("-", "") : text;
}

const shortFigure = (value, digits = 6) => String(Number(value.toPrecision(digits)));
const statusOf = (run) => run.status.replaceAll("_", " ");
const prettyUnit = (unit) => unit.replace(/(ft|m)([23])/g, (_, u, n) => u + "²³"[n - 2]);

/** 1, 2 or 5 times a power of ten, and no less than `rough`. */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((factor) => power * factor >= rough * 0.999999);
}
