// What does not move with time: the status, warnings, results, checks and input.
"use strict";

const MODERN = "Modern solver";
const GRADES = ["good", "plain", "warned", "bad"];
const judged = (run, verdict) => run.checks.filter(([each]) => each === verdict);

/** A run in a few words, and their colour. */
function verdictOn(run) {
  const [failed, unsure] = ["FAIL", "unsure"].map((verdict) => judged(run, verdict).length);
  const words = [
    !(failed && run.status === "ok") && run.outcome,
    failed && `${counted(failed, "check")} failed`,
    !failed && unsure && `${counted(unsure, "check")} unsure`,
  ];
  const sound = unsure || run.warnings.length ? "warned" : "good";
  return { text: words.filter(Boolean).join(", "), kind: run.ok && !failed ? sound : "bad" };
}

function showStatus(text, kind) {
  if (byId("status").textContent !== text) byId("status").textContent = text;
  byId("status").className = kind;
  byId("sheet-status").textContent = text;
}

/** `overlay` is undefined if none is wanted, null while it is awaited, or the server's answer. */
function showVerdict(run, overlay) {
  const own = verdictOn(run);
  if (overlay === undefined) return showStatus(`Status: ${own.text}`, own.kind);
  let modern = { text: "running", kind: "plain" };
  if (overlay) modern = overlay.error ? { text: "not run", kind: "bad" } : verdictOn(overlay);
  const worst = GRADES.findLast((kind) => [own.kind, modern.kind].includes(kind));
  showStatus(`Status: ${own.text}. ${MODERN}: ${modern.text}`, worst);
}

function showReport(run, overlay) {
  const title = run.alteration ? run.title.slice(`${run.alteration}: `.length) : run.title;
  byId("method").textContent = run.method;
  byId("title").textContent = title || "Untitled";
  const runs = [run.method, overlay && "with the modern solver"].filter(Boolean).join(", ");
  byId("sheet-run").textContent = `${title || "Untitled"} (${[runs, ...run.settings].join("; ")})`;
  say("sheet-alteration", run.alteration);
  showWarnings(run, overlay);
  showResults(run, overlay);
  showChecks(overlay ?? run, overlay ? "The modern solver's checks" : "Checks");
  const glossary = Object.entries(run.glossary);
  byId("glossary").replaceChildren(
    ...glossary.map(([name, { unit, description }]) => pair(name, withUnit(description, unit))),
  );
  showInput(run.inputs);
}

const withUnit = (words, unit) => (unit ? `${words}, ${prettyUnit(unit)}` : words);
const pair = (term, ...meaning) => html("div", {}, html("dt", {}, term), html("dd", {}, ...meaning));

function showWarnings(run, overlay) {
  const isHeading = (warning) => run.alteration && warning.startsWith(run.alteration);
  say("alteration", run.alteration && (run.warnings.find(isHeading) ?? run.alteration));
  const message = (text, bad) => {
    const [words, ...card] = text.split("\n"); // a card, and a marker under its columns
    const quoted = card.length ? [html("pre", {}, card.join("\n"))] : [];
    return html("div", { class: bad ? "message bad" : "message" }, words, ...quoted);
  };
  const messages = (each, from, said) => [
    ...each.warnings
      .filter((text) => !isHeading(text) && !said.includes(text))
      .map((text) => message(from + text, !each.ok)),
    ...(judged(each, "FAIL").length ? [failures(each, from)] : []),
  ];
  const all = [...messages(run, "", []), ...(overlay ? messages(overlay, `${MODERN}: `, run.warnings) : [])];
  const folder = byId("warnings");
  byId("warning-count").textContent = counted(all.length, "warning");
  folder.replaceChildren(folder.firstElementChild, ...all);
  folder.hidden = !all.length;
}

/** By name only: their findings would push the drawings out of sight. */
function failures(run, from) {
  const names = judged(run, "FAIL").map(([, name]) => name);
  const button = html("button", {}, "Read why");
  button.onclick = () => byId("checks-title").scrollIntoView();
  return html("div", { class: "message bad" }, `${from}Failed checks: ${names.join(", ")}. `, button);
}

/** One row for each result of either run. The modern solver's order keeps a time after its value. */
function showResults(run, overlay) {
  const runs = overlay ? [run, overlay] : [run];
  const all = runs.toReversed().flatMap((each) => each.summary);
  const described = new Map(all.map(({ name, description }) => [name, description]));
  const cell = (each, name) => {
    const { text = "", untrusted } = each.summary.find((result) => result.name === name) ?? {};
    return html("td", { class: untrusted ? "untrusted" : "" }, untrusted ? "? " : "", prettyUnit(text));
  };
  const line = ([name, description]) => {
    const words = html("th", { scope: "row" }, name, " ", html("small", {}, description));
    return html("tr", {}, words, ...runs.map((each) => cell(each, name)));
  };
  const heads = runs.map((each) => html("th", { scope: "col" }, each.method));
  byId("summary").replaceChildren(
    html("thead", {}, html("tr", {}, html("td"), ...heads)),
    html("tbody", {}, ...[...described].map(line)),
  );
  say("summary-note", all.some(({ untrusted }) => untrusted) && "Results marked ? cannot be trusted.");
}

function showChecks({ checks, inputs }, heading) {
  const item = ([verdict, name, finding]) => {
    const kind = { pass: "good", FAIL: "bad", unsure: "warned" }[verdict] ?? "plain";
    return html("li", {}, html("b", { class: kind }, verdict), html("b", {}, name), html("p", {}, finding));
  };
  byId("checks-title").textContent = heading;
  byId("checks").replaceChildren(...checks.map(item));
  byId("checks-note").hidden = !inputs.cards;
  byId("checks").parentElement.hidden = !checks.length;
}

function showInput({ cards, keys, meanings, command }) {
  const key = ([name, value]) => pair(name, html("code", {}, value), withUnit(...meanings[name]));
  const parts = cards ? cards.map(punchedCard) : [html("dl", { class: "keys" }, ...keys.map(key))];
  byId("input").replaceChildren(...parts);
  byId("command").textContent = command;
}

const saveInput = ({ fileName, text }) => download(fileName, text, "application/octet-stream");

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
