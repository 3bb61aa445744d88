// The rows of the printout around the current one.
"use strict";

const ROWS_SHOWN = 7;

/** `choose` is called with the place of a row that is clicked. */
function showPrintout(run, current, choose) {
  const { numbers, columns } = run.rows;
  const names = Object.keys(columns).filter((name) => name !== "GOOD");
  const heading = (name) => {
    const { unit, description } = run.glossary[name];
    return html(
      "th",
      { scope: "col", title: description },
      name,
      html("small", {}, prettyUnit(unit) || " "),
    );
  };
  const line = (place) => {
    const doubted = run.doubted.includes(numbers[place]);
    const cells = names.map((name) =>
      html("td", {}, figure(columns[name][place], run.glossary[name].decimals)),
    );
    const number = html("th", { scope: "row" }, `${doubted ? "? " : ""}${numbers[place] + 1}`);
    const row = html(
      "tr",
      { class: place % 2 ? "bar" : "", "aria-current": place === current },
      number,
      ...cells,
    );
    row.classList.toggle("doubted", doubted);
    row.onclick = () => choose(place);
    return row;
  };
  const count = Math.min(ROWS_SHOWN, numbers.length);
  const first = clamp(current - Math.floor(count / 2), 0, numbers.length - count);
  byId("printout").replaceChildren(
    html(
      "thead",
      {},
      html(
        "tr",
        {},
        html("th", { scope: "col" }, "row", html("small", {}, " ")),
        ...names.map(heading),
      ),
    ),
    html("tbody", {}, ...Array.from({ length: count }, (_, n) => line(first + n))),
  );
  const notes = [
    numbers.length < run.rowCount &&
      `The page holds ${numbers.length} of the run's ${run.rowCount} rows.`,
    run.doubted.length && "Rows marked ? cannot be trusted.",
  ];
  say("printout-note", notes.filter(Boolean).join(" "));
}
