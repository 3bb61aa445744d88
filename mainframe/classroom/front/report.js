// What does not move with time: the status, warnings, results, checks and input.
"use strict";

function showStatus(text, kind) {
  byId("status").textContent = text;
  byId("status").className = kind;
}

function showReport(run) {
  const failed = run.checks.filter(([verdict]) => verdict === "FAIL");
  const title = run.alteration ? run.title.slice(`${run.alteration}: `.length) : run.title;
  byId("method").textContent = run.method;
  byId("title").textContent = title || "Untitled";
  const checked = failed.length ? `; ${failed.length} of the checks failed` : "";
  const sound = run.warnings.length ? "warned" : "good";
  showStatus(`Status: ${statusOf(run)}${checked}`, run.ok && !failed.length ? sound : "bad");

  const isHeading = (warning) => run.alteration && warning.startsWith(run.alteration);
  say("alteration", run.alteration && (run.warnings.find(isHeading) ?? run.alteration));
  const message = (text, bad) => html("p", { class: bad ? "message bad" : "message" }, text);
  byId("warnings").replaceChildren(
    ...run.warnings.filter((each) => !isHeading(each)).map((each) => message(each, !run.ok)),
    ...failed.map(([, , finding]) => message(finding, true)),
  );

  const pair = (term, ...meaning) =>
    html("div", {}, html("dt", {}, term), html("dd", {}, ...meaning));
  byId("summary").replaceChildren(
    ...run.summary.map(({ name, text, description }) =>
      pair(name, html("b", {}, prettyUnit(text)), description),
    ),
  );
  byId("checks").replaceChildren(
    ...run.checks.map(([verdict, name, finding]) => {
      const kind = { pass: "good", FAIL: "bad" }[verdict] ?? "plain";
      return html(
        "li",
        {},
        html("b", { class: kind }, verdict),
        html("b", {}, name),
        html("span", {}, finding),
      );
    }),
  );
  byId("glossary").replaceChildren(
    ...Object.entries(run.glossary).map(([name, { unit, description }]) =>
      pair(name, unit ? `${description}, ${prettyUnit(unit)}` : description),
    ),
  );

  const { cards, keys, command, fileName, text } = run.inputs;
  const listed =
    keys && html("dl", { class: "keys" }, ...keys.map(([key, value]) => pair(key, value)));
  byId("input").replaceChildren(...(cards ? cards.map(punchedCard) : [listed]));
  byId("command").textContent = command;
  say("save-input", cards ? "Save deck" : "Save case");
  byId("save-input").onclick = () => download(fileName, text, "application/octet-stream");
}

function punchedCard(fields) {
  const field = ({ name, text, meaning }) =>
    html(
      "div",
      {},
      html("code", {}, text.trim() || " "),
      html("b", {}, name),
      html("span", {}, prettyUnit(meaning)),
    );
  return html("div", { class: "card" }, ...fields.map(field));
}
