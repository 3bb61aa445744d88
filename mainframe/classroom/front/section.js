// What the sections of the lock and of the dam share: the sheet, labels, and moving arrows.
"use strict";

const SHEET = { width: 760, height: 560 };
const LINE = 21; // between the lines of a label

const box = (x0, y0, x1, y1) => `M${x0},${y0}H${x1}V${y1}H${x0}z`;
const outline = (points) => `${pathThrough(points)}z`;

/** From elevations to heights on the sheet: straight between the [elevation, y] given, falling. */
function elevationScale(knots) {
  return (elevation) => {
    const below = knots.findIndex(([level]) => level <= elevation);
    if (below <= 0) return (below ? lastOf(knots) : knots[0])[1];
    const [[z0, y0], [z1, y1]] = [knots[below - 1], knots[below]];
    return y0 + ((z0 - elevation) / (z0 - z1)) * (y1 - y0);
  };
}

class Sheet {
  constructor(run, description) {
    this.rows = new Rows(run.fine ?? run.rows);
    this.movers = [];
    const viewBox = `0 0 ${SHEET.width} ${SHEET.height}`;
    this.root = svg("svg", { viewBox, role: "img", "aria-label": description });
    this.shapes = svg("g");
    this.labels = svg("g");
    // On a narrow screen the labels shrink to numbers, and this list spells them out.
    this.key = html("ol", { class: "key" });
    this.root.append(this.shapes, this.labels);
    const caption = html("p", { class: "note" }, `${description}. Not to scale.`);
    byId("section").replaceChildren(this.root, this.key, caption);
  }

  /** `d` is a path, or a function from the moment to one. */
  shape(kind, d, attributes = {}) {
    const node = svg("path", { class: kind, ...attributes });
    if (typeof d === "function") this.movers.push((now) => node.setAttribute("d", d(now)));
    else node.setAttribute("d", d);
    this.shapes.append(node);
    return node;
  }

  /** Attributes that keep a shape inside this outline. */
  inside(id, d) {
    this.shapes.append(svg("clipPath", { id }, svg("path", { d })));
    return { "clip-path": `url(#${id})` };
  }

  /** Passages through concrete: only their common edge is drawn. */
  passages(outlines, kind = "hollow") {
    for (const d of outlines) this.shape("rim", d);
    for (const d of outlines) this.shape(kind, d);
  }

  /** A name and lines of figures at a fixed place, with a leader to a point that may move. */
  label(name, [x, y], target, lines) {
    const texts = [name, "", ""].map((words, n) =>
      svg("text", { class: n ? "reading" : "name", x, y: y + LINE * n }, words),
    );
    const number = this.key.children.length + 1;
    const leader = svg("path", { class: "leader" });
    const tip = svg("circle", { class: "tip", r: 2.5 });
    const badge = svg("g", { class: "badge" }, svg("circle", { cx: x, cy: y + 6, r: 18 }));
    badge.append(svg("text", { x, y: y + 14 }, number));
    this.labels.append(leader, tip, svg("g", { class: "words" }, ...texts), badge);
    const spelt = html("span");
    this.key.append(html("li", {}, html("b", {}, name), " ", spelt));
    this.movers.push((now) => {
      const said = lines(now);
      const [cx, cy] = typeof target === "function" ? target(now) : target;
      [1, 2].forEach((n) => (texts[n].textContent = said[n - 1] ?? ""));
      spelt.textContent = said.join(", ");
      const from = cy > y ? y + LINE * said.length + 7 : y - LINE;
      leader.setAttribute("d", `M${x},${from}L${cx},${cy}`);
      setAttributes(tip, { cx, cy });
    });
  }

  /** A small note beside the drawing, such as an elevation. */
  remark(words, x, y, anchor = "start") {
    this.labels.append(svg("text", { class: "remark", x, y, "text-anchor": anchor }, words));
  }

  /** Arrowheads along a route. They move with a column, and fade as it dies away. */
  arrows(kind, route, name, { where = () => true, size = 5, scale = name } = {}) {
    const { clock, columns, end } = this.rows;
    const most = Math.max(...extent(columns[scale]).map(Math.abs)) || 1;
    const pace = 2400 / (most * end || 1);
    let moved = 0;
    const travel = columns[name].map((v, n) => (moved += n && pace * v * (clock[n] - clock[n - 1])));
    const spacing = 30;
    const node = this.shape(`arrows ${kind}`, (now) => {
      const heads = [];
      const back = now.value(name) < 0 ? Math.PI : 0;
      let ahead = ((this.rows.between(travel, now.time) % spacing) + spacing) % spacing;
      route.slice(1).forEach(([x1, y1], n) => {
        const [x0, y0] = route[n];
        const [length, angle] = [Math.hypot(x1 - x0, y1 - y0), Math.atan2(y1 - y0, x1 - x0)];
        for (; ahead < length; ahead += spacing) {
          const [x, y] = [x0 + ahead * Math.cos(angle), y0 + ahead * Math.sin(angle)];
          const wing = (turn) => [x + 1.4 * size * Math.cos(turn), y + 1.4 * size * Math.sin(turn)];
          const wings = [wing(angle + back + 2.4), [x, y], wing(angle + back - 2.4)];
          if (where(x, y, now)) heads.push(...wings, null);
        }
        ahead -= length;
      });
      return pathThrough(heads);
    });
    this.movers.push((now) => {
      node.setAttribute("opacity", Math.min(1, 1.6 * Math.sqrt(Math.abs(now.value(name)) / most)));
    });
  }

  /** Shapes move smoothly between the rows; the figures in the labels are a row's own. */
  show(time, readings) {
    const now = { time, value: (name) => this.rows.at(name, time), text: readings.withUnit };
    for (const move of this.movers) move(now);
  }
}
