// The curves against time, with the printed values, the events and the cursor.
"use strict";

const eventLetter = (number) => String.fromCharCode(65 + number);

class Charts {
  /** The `Readings` of the run and of its overlay, if any; `seek` gets a time pointed at. */
  constructor(own, modern, seek) {
    Object.assign(this, { own, overlay: modern, run: own.run, rows: own.rows, modern: modern?.rows });
    this.events = [...own.run.events].sort((a, b) => a[1] - b[1]);
    this.goodUntil = own.isBroken ? own.goodUntil : Infinity;
    this.panels = own.run.charts.map((chart) => this.panel(chart, seek));
    byId("charts").replaceChildren(...this.panels.map((panel) => panel.figure));
    byId("marks").replaceChildren(...this.marks());
  }

  panel(chart, seek) {
    const names = Object.keys(chart.curves);
    const { unit } = this.run.glossary[names[0]];
    const readings = []; // [the element, the run, the column]
    const entry = (kind, words, run, name) => {
      readings.push([html("b"), run, name]);
      return legendEntry(`line ${kind}`, LINE_SAMPLE, `${words} `, lastOf(readings)[0]);
    };
    const curves = names.map((name, n) => {
      const own = entry(colourClass(n), chart.curves[name], this.own, name);
      const both = this.modern?.columns[name];
      return both ? html("span", {}, own, entry(`modern ${colourClass(n)}`, "", this.overlay, name)) : own;
    });
    // Where there are several, the value says which line is which.
    const limits = Object.entries(chart.limits).map(([name, value], _, all) =>
      legendEntry("line limit", LINE_SAMPLE, all.length > 1 ? `${shortNumber(value)} ${name}` : name),
    );
    const host = html("div", { class: "plot" });
    const title = html("h3", {}, chart.title, html("small", {}, unit && ` ${prettyUnit(unit)}`));
    const legend = html("p", { class: "legend" }, ...curves, ...limits);
    const figure = html("figure", { class: isWatched(chart.title) ? "watched" : "" }, title, legend, host);
    const panel = { chart, names, readings, limits, host, figure };
    const point = (event) => seek(panel.plot.xAt(event.clientX - host.getBoundingClientRect().left));
    // A finger that moves is scrolling, so of a finger only a tap counts.
    host.onpointerdown = host.onpointermove = (event) => {
      if (event.buttons && event.pointerType === "mouse") point(event);
    };
    host.onclick = point;
    return panel;
  }

  marks() {
    const { printed } = this.run;
    const entries = this.events.map(([name, time], n) =>
      html("span", {}, html("b", {}, eventLetter(n)), ` ${name}, ${shortNumber(time, 4)} s`),
    );
    if (this.panels.some(({ names }) => names.some((name) => printed.columns[name]))) {
      entries.push(legendEntry("printed", marker(0, 11, 6, 3.5), printed.label));
    }
    if (this.modern) entries.push(legendEntry("line modern", LINE_SAMPLE, "modern solver"));
    if (this.goodUntil < Infinity) {
      entries.push(legendEntry("untrusted", "M0,0H22V12H0z", `${this.run.method} not to be trusted`));
    }
    return entries;
  }

  /** What must fit. The rows after a breakdown may stretch it, but not flatten the good ones. */
  range({ chart, names }, [start, end]) {
    const within = (rows, until) => {
      if (start > rows.end) return [];
      const [first, last] = [Math.max(rows.rowAt(start) - 1, 0), rows.rowAt(Math.min(end, until))];
      return names.flatMap((name) => rows.columns[name]?.slice(first, last + 1) ?? []);
    };
    const dots = names.flatMap((name) => {
      const [times, values] = this.run.printed.columns[name] ?? [[], []];
      return values.filter((_, n) => times[n] >= start && times[n] <= end);
    });
    const modern = this.modern ? within(this.modern, end) : [];
    const all = extent([...within(this.rows, end), ...dots, ...modern]);
    const good = [...within(this.rows, this.goodUntil), ...dots, ...modern];
    let [low, high] = good.length > names.length ? extent(good) : all;
    const spread = (high - low) / 2 || Infinity;
    [low, high] = [Math.max(all[0], low - spread), Math.min(all[1], high + spread)];
    if (chart.unbounded)
      return padded([Math.min(low, 0), Math.max(3, Math.min(3 * low, high))], 0.02);
    const near = (limit) => limit > low - (high - low) && limit < high + (high - low);
    return padded(extent([low, high, ...Object.values(chart.limits).filter(near)]));
  }

  draw(span) {
    for (const [panel, place] of this.panels.map((each) => [each, measured(each.host)])) {
      const { chart, names } = panel;
      const y = this.range(panel, span);
      const label = `${chart.title} against time`;
      const plot = new Plot(place, { x: span, y, xUnit: " s", label, headroom: 1.3, letters: 4 });
      if (this.goodUntil < span[1]) {
        const from = Math.max(plot.x(this.goodUntil), plot.left);
        const to = clamp(plot.x(this.rows.end), from, plot.right);
        const d = `M${from},${plot.top}H${to}V${plot.bottom}H${from}z`;
        plot.data.append(svg("path", { class: "untrusted", d }));
      }
      this.drawEvents(plot, span);
      Object.values(chart.limits).forEach((limit, n) => {
        plot.line(span, [limit, limit], "limit");
        panel.limits[n].style.visibility = limit < y[0] || limit > y[1] ? "hidden" : "";
      });
      [...names.entries()].reverse().forEach(([n, name]) => this.drawCurve(plot, name, n));
      panel.cursor = svg("path", { class: "cursor" });
      panel.beads = names.map((_, n) => svg("path", { class: `marker ${colourClass(n)}` }));
      plot.data.append(panel.cursor, ...panel.beads);
      panel.plot = plot;
    }
  }

  drawCurve(plot, name, number) {
    const { rows, modern } = this;
    const dots = this.run.printed.columns[name];
    if (dots) plot.markers(...dots, `printed ${colourClass(number)}`, 0, 0.24 * plot.em);
    plot.line(rows.seconds, rows.columns[name], colourClass(number));
    if (modern?.columns[name]) plot.line(modern.seconds, modern.columns[name], `modern ${colourClass(number)}`);
  }

  /** Letters above the plot, moved apart where events lie close. */
  drawEvents(plot, [start, end]) {
    const shown = [...this.events.entries()].filter(([, [, time]]) => time >= start && time <= end);
    const gap = 0.9 * plot.em;
    let free = plot.left + gap / 2;
    shown.forEach(([number, [, time]], n) => {
      const x = plot.x(time);
      const place = Math.min(Math.max(x, free), plot.right - (shown.length - 1 - n) * gap);
      free = place + gap;
      const d = `M${place},${plot.top - 0.3 * plot.em}L${x},${plot.top}V${plot.bottom}`;
      plot.root.insertBefore(svg("path", { class: "event", d }), plot.data);
      plot.text(eventLetter(number), place, plot.top - 0.45 * plot.em, "middle", "event-letter");
    });
  }

  show(time) {
    for (const { plot, names, cursor, beads, readings } of this.panels) {
      cursor.setAttribute("d", `M${plot.x(time)},${plot.top}V${plot.bottom}`);
      names.forEach((name, n) => {
        const bead = marker(0, plot.x(time), plot.y(this.rows.at(name, time)), 0.3 * plot.em);
        beads[n].setAttribute("d", this.own.covers(time) ? bead : "");
      });
      for (const [node, run, name] of readings) node.textContent = run.text(name);
    }
  }
}
