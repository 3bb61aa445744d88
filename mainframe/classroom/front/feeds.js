// What feeds a lock's chamber, drawn on a LockSection: a culvert, or an opening in the gate.
"use strict";

const UNPLACED_OUTLETS = [0.14, 0.32, 0.5, 0.68, 0.86];

class FeedDrawing {
  constructor(sheet, feed) {
    Object.assign(this, { sheet, feed });
    this.bore = clamp(feed.height * sheet.scale, 26, 44);
    this.roofY = sheet.y(feed.roof);
    this.size = `${shortNumber(feed.width, 3)} × ${shortNumber(feed.height, 3)} ${sheet.unit}`;
  }

  /** The column of this one among unlike culverts. */
  own = (name) => (this.feed.number ? `${name}_${this.feed.number}` : name);
  lipY = (now) => this.roofY + this.bore * (1 - clamp(now.value(this.own("XBB")), 0, 1));
}

class OpeningDrawing extends FeedDrawing {
  constructor(sheet, feed) {
    super(sheet, feed);
    const { x, gateAt, floorY, lock } = sheet;
    const { bore, own } = this;
    const roofY = (this.roofY = Math.min(this.roofY, floorY - bore - 3));
    const [middle, slide] = [roofY + bore / 2, x(gateAt - 6)];
    sheet.shape("water opening", sheet.across(gateAt - 1, roofY, gateAt + GATE_WIDTH + 1, roofY + bore));
    sheet.arrows("of-water", own("V"), sheet.route(pairs(gateAt - 70, middle, gateAt + 110, middle)));
    sheet.hoistedGate(slide, LOCK.down.wall, bore, this.lipY);

    const readings = (now) => [this.size, now.text(own("V"))];
    const opened = (now) => `b/B ${now.text(own("XBB"))}`;
    const at = [x(gateAt + 6), roofY + bore - 4];
    if (lock.culvert) {
      const place = [x(lock.fills ? 307 : 355), LOCK.down.below + 3.4 * LINE];
      sheet.label("Opening", place, (now) => ({ at, lines: [readings(now).join(", "), opened(now)] }));
      return;
    }
    sheet.label("Valve", sheet.below(90), (now) => ({ at: [slide, this.lipY(now)], lines: [opened(now)] }));
    sheet.label("Opening", sheet.below(270), (now) => ({ at, lines: readings(now) }));
  }
}

class CulvertDrawing extends FeedDrawing {
  constructor(sheet, feed) {
    super(sheet, feed);
    this.downstream = sheet.lock.fills ? 1 : -1;
    [this.wellAt, this.ventAt, this.tubeAt] = [-38, 21, 44].map(
      (gap) => LOCK.along.valve + gap * this.downstream,
    );
    this.placeOutlets();
    this.drawPassages();
    this.drawValve();
    this.drawFlow();
    this.label();
    sheet.note("Orange marks suction.");
  }

  /** Each outlet's place, and its half width, which follows its share of the flow. */
  placeOutlets() {
    const { sheet, feed } = this;
    const [first, last] = extent(feed.outlets.map(([distance]) => distance));
    const length = sheet.lock.length ?? (first + last || 1);
    const outlets = feed.outlets.length
      ? feed.outlets.map(([distance, share]) => [distance / length, share])
      : UNPLACED_OUTLETS.map((place) => [place, 1 / UNPLACED_OUTLETS.length]);
    this.outlets = outlets.map(([place, share]) => [
      sheet.inChamber(clamp(place, 0.04, 0.96)),
      clamp(45 * share, 2, 12),
    ]);
    if (!feed.outlets.length) sheet.note("The input does not say where the outlets are.");
    else if (!sheet.lock.length) sheet.note("The input does not give the chamber's length.");
  }

  /** A line along the culvert, so far below its roof. It ends at its last outlet. */
  line(drop) {
    const [roof, manifold] = [this.roofY + drop, LOCK.down.manifold + drop];
    const lean = 0.4 * drop * Math.min((manifold - roof) / 60, 1);
    const end = Math.max(...this.outlets.map(([at, half]) => at + half));
    return pairs(LOCK.along.face, roof, 280 - lean, roof, 318 - lean, manifold, end, manifold);
  }

  drawPassages() {
    const { sheet, roofY, bore } = this;
    const { across, floorY } = sheet;
    const { face } = LOCK.along;
    const { wall, manifold } = LOCK.down;
    const shaft = (at, half, top) => across(at - half, top, at + half, roofY + 2);
    const level = (name, now) => Math.min(sheet.y(now.value(this.own(name))), roofY);
    const culvert = outline(sheet.placed([...this.line(0), ...this.line(bore).reverse()]));
    const ports = (top) => this.outlets.map(([at, half]) => across(at - half, top, at + half, manifold + 2));
    sheet.passages("hollow", shaft(this.wellAt, 13, wall), shaft(this.tubeAt, 5, wall));
    if (this.feed.vented) sheet.passages("vent", shaft(this.ventAt, 5, wall - 10));
    sheet.passages("water", culvert, ...ports(floorY));
    // Open the ends that the passages' edge has closed.
    sheet.shape("water", across(face - 3, roofY, face + 3, roofY + bore));
    for (const port of ports(floorY - 3)) sheet.shape("water outlet", port);
    sheet.shape("water", (now) => shaft(this.wellAt, 13, level("ZW", now)) + shaft(this.tubeAt, 5, level("ZV", now)));
    if (this.feed.vented) sheet.shape("water", (now) => shaft(this.ventAt, 5, level("ZV", now)));
  }

  drawValve() {
    const { sheet, lipY, roofY, bore } = this;
    const { wall } = LOCK.down;
    const [at, vent] = [LOCK.along.valve, this.ventAt].map(sheet.x);
    const sucks = (now) => now.value(this.own("PVC")) < 0;
    const pocket = (lip) => `M${at},${roofY}V${lip}Q${at + 30},${roofY + 16} ${at + 62},${roofY}z`;
    sheet.shape("suction", (now) => (sucks(now) ? pocket(Math.max(lipY(now), roofY + 8)) : ""));
    sheet.hoistedGate(at, wall, bore, lipY);
    if (!this.feed.vented) return;
    sheet.arrows("of-air", this.own("V"), pairs(vent, wall - 10, vent, roofY), (_, now) => sucks(now));
    sheet.note("The green pipe is the air vent.");
  }

  drawFlow() {
    const { sheet, own } = this;
    const [[face, level], ...onward] = this.line(this.bore / 2);
    sheet.arrows("of-water", own("V"), sheet.route([[face - 50, level], ...onward]));
    const submerged = (y, now) => y > sheet.chamberY(now) + 6;
    for (const [at] of this.outlets) {
      const jet = pairs(at, LOCK.down.manifold + 6, at, sheet.floorY - 30);
      sheet.arrows("of-water", own("V"), sheet.route(jet), submerged);
    }
  }

  label() {
    const { sheet, own, feed, roofY, bore } = this;
    const { x, above, below, lock } = sheet;
    const top = LOCK.down.wall + 6;
    const [well, tube, valve, roof] = lock.fills ? [177, 295, 240, 400] : [295, 180, 410, 262];
    sheet.label("Valve well", above(well), (now) => ({ at: [x(this.wellAt), top], lines: [now.text(own("ZW"))] }));
    sheet.label("Piezometer", above(tube), (now) => ({ at: [x(this.tubeAt), top], lines: [now.text(own("ZV"))] }));
    sheet.label("Culvert", below(88), (now) => ({
      at: [x(135), roofY + bore - 4],
      lines: [this.size, now.text(own("V"))],
    }));
    sheet.label("Valve", below(valve), (now) => ({
      at: [x(LOCK.along.valve), this.lipY(now)],
      lines: [`b/B ${now.text(own("XBB"))}`],
    }));
    sheet.label(feed.vented ? "Roof, vented" : "Roof", below(roof), (now) => ({
      at: [x(this.ventAt), roofY],
      lines: [`at ${shortNumber(feed.roof)} ${sheet.unit}`, `pressure ${now.text(own("PVC"))}`],
    }));
  }
}
