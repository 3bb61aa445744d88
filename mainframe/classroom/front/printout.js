// The rows of the printout around the current one.
"use strict";

const ROWS_SHOWN = 7;
const PAPER_COLUMNS = 11; // beside the time; a sheet takes the rest in further tables

/** The time is "on", "before" or "after" the current row. `choose` gets the place of one clicked. */
function showPrintout(run, current, side, choose) {
  const { numbers, columns } = run.rows;
  const count = Math.min(ROWS_SHOWN, numbers.length);
  const first = clamp(current - Math.floor(count / 2), 0, numbers.length - count);
  const heading = (name, { unit, description }) =>
    html("th", { scope: "col", title: description }, name, html("small", {}, prettyUnit(unit) || " "));
  const line = (place, names) => {
    const untrusted = run.doubted.includes(numbers[place]);
    const cells = names.map((name) => html("td", {}, cellText(run, name, columns[name][place])));
    const number = html("th", { scope: "row" }, `${untrusted ? "? " : ""}${numbers[place] + 1}`);
    const kinds = [place % 2 && "bar", untrusted && "untrusted", place === current && `time-${side}`];
    const marks = { class: kinds.filter(Boolean).join(" "), "aria-current": kinds[2] === "time-on" };
    const row = html("tr", marks, number, ...cells);
    row.onclick = () => choose(place);
    return row;
  };
  const table = (names) => {
    const heads = names.map((name) => heading(name, run.glossary[name]));
    const lines = Array.from({ length: count }, (_, n) => line(first + n, names));
    const corner = heading("row", { unit: "", description: "number of the row" });
    return [html("thead", {}, html("tr", {}, corner, ...heads)), html("tbody", {}, ...lines)];
  };
  const [clock, ...names] = Object.keys(columns).filter((name) => name !== "GOOD");
  byId("printout").replaceChildren(...table([clock, ...names]));
  const blocks = Map.groupBy(names, (_, n) => Math.floor(n / PAPER_COLUMNS)).values();
  byId("paper-printout").replaceChildren(
    ...[...blocks].map((block) => html("table", { class: "printout" }, ...table([clock, ...block]))),
  );
  const notes = [
    side === "before" && "The time lies between two rows, at the line.",
    side === "after" && "These are the last rows; the time lies beyond them.",
    numbers.length < run.rowCount &&
      `The page holds ${numbers.length} of the run's ${run.rowCount} rows.`,
    run.doubted.length && "Rows marked ? cannot be trusted.",
  ];
  say("printout-note", notes.filter(Boolean).join(" "));
}
