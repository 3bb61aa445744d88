// The live page's controls. They hold what was typed; the server says what is wrong with it.
"use strict";

class Controls {
  /** `changed` is called with the name of each control that moves. */
  constructor(live, changed) {
    Object.assign(this, { live, changed, fields: new Map(), repairs: new Map() });
    byId("controls").hidden = false;
    byId("controls").open = matchMedia("(min-width: 60rem)").matches;
  }

  start(number) {
    const { controls, title, is_case: isCase, opening } = this.live.starts[number];
    this.number = number;
    this.names = controls.map((control) => control.name);
    this.altering = Boolean(this.live.word_bits) && !isCase;
    this.fields.clear();
    const titleField = this.field({ name: "title", label: "Title", value: title });
    byId("fields").replaceChildren(...controls.map((control) => this.field(control)), titleField);
    byId("overlay-control").hidden = isCase;
    byId("overlay").checked = Boolean(opening.modern);
    byId("what-if").hidden = !this.altering;
    if (this.altering) this.offerAlterations(opening);
    // A lesson brings its own control into sight.
    const wanted = opening.control && byId(opening.control).previousElementSibling;
    byId("controls").scrollTop = wanted ? wanted.offsetTop + 1 : 0;
  }

  offerAlterations(opening) {
    const [low, high] = this.live.word_bits;
    const word = { name: "word_bits", label: "Mantissa", unit: "bits", scale: "whole", low, high };
    const meaning = `${high} today; probably 40 in 1968`;
    byId("word").replaceChildren(
      this.field({ ...word, meaning, value: opening.word_bits ?? high }),
    );
    byId("defects").replaceChildren(...this.live.defects.map((defect) => this.defect(defect)));
  }

  field(control) {
    const { name, label, value, meaning = "", unit = "", scale } = control;
    const id = `field-${name}`;
    const typed = html("input", {
      id,
      type: "text",
      autocomplete: "off",
      "aria-describedby": `${id}-problem`,
    });
    const problem = html("p", { id: `${id}-problem`, class: "problem", role: "alert" });
    const words = html("label", { for: id }, html("b", {}, label), html("span", {}, meaning));
    const node = html("div", { class: scale ? "field" : "field wide" }, words, typed);
    typed.value = value;
    typed.addEventListener("input", () => this.changed(name));
    if (scale) node.append(html("small", {}, prettyUnit(unit)), this.slider(control, typed));
    node.append(problem);
    this.fields.set(name, { typed, problem });
    return node;
  }

  slider({ name, label, value, low, high, scale }, typed) {
    const place = scale === "log" ? Math.log10 : Number;
    const [from, to] = extent([low, high, value].map(place));
    const step = scale === "whole" ? 1 : roundStep((to - from) / 150);
    // An end at 0 is seldom a value that can run, unless the field starts there.
    const first = Math.floor(from / step + 1e-9) || (value > 0 && scale === "linear" ? 1 : 0);
    const ends = {
      min: shortFigure(first * step, 12),
      max: shortFigure(Math.ceil(to / step - 1e-9) * step, 12),
    };
    const slider = html("input", {
      type: "range",
      ...ends,
      step: shortFigure(step),
      "aria-label": `${label}, slider`,
    });
    slider.value = place(value);
    slider.oninput = () => {
      typed.value = scale === "log" ? shortFigure(10 ** slider.value, 2) : slider.value;
      slider.setAttribute("aria-valuetext", typed.value);
      this.changed(name);
    };
    typed.addEventListener("input", () => {
      if (Number.isFinite(place(typed.value))) slider.value = place(typed.value);
    });
    return slider;
  }

  defect({ number, routine, text, lines }) {
    const tick = html("input", { type: "checkbox", id: `repair-${number}` });
    const change = ([before, after]) => [html("del", {}, before), html("ins", {}, after)];
    const code = html("pre", { hidden: "" }, ...lines.flatMap(change));
    tick.onchange = () => {
      code.hidden = !tick.checked;
      this.changed("repair");
    };
    this.repairs.set(number, tick);
    const words = html("span", {}, html("b", {}, `${number}. ${routine} `), text);
    return html("div", { class: "defect" }, html("label", { class: "switch" }, tick, words), code);
  }

  setting() {
    const text = (name) => this.fields.get(name).typed.value;
    const values = Object.fromEntries(this.names.map((name) => [name, text(name)]));
    const setting = { start: this.number, values, title: text("title") };
    if (!this.altering) return setting;
    const bits = /^\s*\d+\s*$/.test(text("word_bits"))
      ? Number(text("word_bits"))
      : text("word_bits");
    const repair = [...this.repairs].filter(([, tick]) => tick.checked).map(([number]) => number);
    return { ...setting, repair, word_bits: bits === this.live.word_bits[1] ? null : bits };
  }

  /** Put a message beside the first of these fields that exists, and clear the others. */
  blame(message = "", ...names) {
    const culprit = names.find((name) => this.fields.has(name));
    for (const [name, { typed, problem }] of this.fields) {
      problem.textContent = name === culprit ? message : "";
      typed.setAttribute("aria-invalid", name === culprit);
    }
  }
}
