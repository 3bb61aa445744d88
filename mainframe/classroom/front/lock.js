// The section along a lock. An emptying is a filling seen in a mirror: the water runs rightward.
"use strict";

/** Places on the sheet. Those along the lock count from the pool's side. */
const LOCK = {
  along: { face: 110, valve: 215, sill: 322, farGate: 690, ports: [380, 445, 510, 575, 640] },
  down: { wall: 112, high: 140, manifold: 390, bed: 446, base: 464 },
};

class LockSection extends Sheet {
  constructor(readings, named) {
    const { run } = readings;
    const lock = run.section;
    super(
      readings,
      named,
      `Section along the chamber and ${lock.number ? `culvert ${lock.number}` : "a culvert"}`,
    );
    this.lock = lock;
    this.unit = run.glossary.Z.unit;
    this.downstream = lock.fills ? 1 : -1;
    this.wellAt = LOCK.along.valve - 38 * this.downstream;
    this.tubeAt = LOCK.along.valve + 42 * this.downstream;
    this.fitHeights();
    this.drawChamber();
    this.drawCulvert();
    this.drawFlow();
    this.drawValve();
    this.labelLevels();
    this.labelCulvert();
  }

  /** The culvert stands at its own elevation, unless that is too deep to leave room. */
  fitHeights() {
    const { lock } = this;
    const { high: highY, manifold } = LOCK.down;
    const [low, high] = extent([lock.pool, lock.chamber]);
    const lift = high - low;
    const deepest = clamp(lock.roof, low - 1.5 * lift, low - 0.3 * lift);
    const scale = (manifold - highY) / (high - deepest);
    const bottom = Math.min(lock.roof, deepest);
    this.y = elevationScale(
      [high + 24 / scale, highY - 24],
      [low, highY + lift * scale],
      [bottom, manifold],
      [bottom - 50 / scale, manifold + 50],
    );
    this.bore = clamp(lock.height * scale, 26, 44);
    this.roofY = this.y(lock.roof);
    this.floorY = Math.min(this.y(low) + 60, manifold - 18);
  }

  x = (along) => (this.lock.fills ? along : SHEET.width - along);
  across = (x0, y0, x1, y1) => box(this.x(x0), y0, this.x(x1), y1);
  placed = (points) => points.map(([along, y]) => [this.x(along), y]);
  /** The column of the culvert that is drawn. */
  own = (name) => (this.lock.number ? `${name}_${this.lock.number}` : name);
  poolY = (now) => this.y(this.rows.columns.ZP ? now.value("ZP") : this.lock.pool);
  chamberY = (now) => this.y(now.value("Z"));
  lipY = (now) => this.roofY + this.bore * (1 - clamp(now.value(this.own("XBB")), 0, 1));

  /** A line along the culvert, so far below its roof. */
  culvert(drop) {
    const [roof, manifold] = [this.roofY + drop, LOCK.down.manifold + drop];
    const lean = 0.4 * drop * Math.min((manifold - roof) / 60, 1);
    return pairs(LOCK.along.face, roof, 280 - lean, roof, 318 - lean, manifold, 668, manifold);
  }

  drawChamber() {
    const { x, across, poolY, chamberY, floorY } = this;
    const { face, sill, farGate } = LOCK.along;
    const { wall, bed, base } = LOCK.down;
    const end = SHEET.width;
    this.shape("water", (now) => across(0, poolY(now), face, bed));
    this.shape("surface", (now) => `M${x(0)},${poolY(now)}H${x(face)}`);
    this.shape("water far", across(farGate, this.y(this.lock.chamber), end, floorY));
    this.shape("wall", across(sill, wall, farGate, floorY));
    this.shape("boat", (now) => barge(x(520), chamberY(now)));
    this.shape("water clear", (now) => across(sill, chamberY(now), farGate, floorY));
    this.shape("surface", (now) => `M${x(sill)},${chamberY(now)}H${x(farGate)}`);
    const block = pairs(0, bed, face, bed, face, wall, sill, wall);
    const floor = pairs(sill, floorY, end, floorY, end, base, 0, base);
    this.shape("concrete", outline(this.placed([...block, ...floor])));
    for (const at of [sill - 2, farGate])
      this.shape("steel", across(at, wall - 8, at + 13, floorY));
  }

  drawCulvert() {
    const { across, roofY, bore, floorY } = this;
    const { face, ports } = LOCK.along;
    const { wall, manifold } = LOCK.down;
    const well = (top) => across(this.wellAt - 13, top, this.wellAt + 13, roofY + 2);
    const tube = (top) => across(this.tubeAt - 5, top, this.tubeAt + 5, roofY + 2);
    const level = (name, now) => Math.min(this.y(now.value(this.own(name))), roofY);
    const culvert = outline(this.placed([...this.culvert(0), ...this.culvert(bore).reverse()]));
    const port = (top) => ports.map((at) => across(at - 9, top, at + 9, manifold + 2)).join("");
    this.passages("hollow", well(wall), tube(wall));
    this.passages("water", culvert, port(floorY));
    // Open the ends that the passages' edge has closed.
    this.shape("water", across(face - 3, roofY, face + 3, roofY + bore) + port(floorY - 3));
    this.shape("water", (now) => well(level("ZW", now)) + tube(level("ZV", now)));
  }

  drawFlow() {
    const route = (points) => this.placed(this.lock.fills ? points : points.reverse());
    const [[face, level], ...onward] = this.culvert(this.bore / 2);
    this.arrows("of-water", this.own("V"), route([[face - 50, level], ...onward]));
    const submerged = (y, now) => y > this.chamberY(now) + 6;
    for (const at of LOCK.along.ports) {
      const jet = pairs(at, LOCK.down.manifold + 6, at, this.floorY - 30);
      this.arrows("of-water", "Q", route(jet), submerged);
    }
  }

  drawValve() {
    const { lipY, roofY, bore } = this;
    const { wall } = LOCK.down;
    const at = this.x(LOCK.along.valve);
    const pocket = (lip) => `M${at},${roofY}V${lip}Q${at + 30},${roofY + 16} ${at + 62},${roofY}z`;
    this.shape("suction", (now) =>
      now.value(this.own("PVC")) < 0 ? pocket(Math.max(lipY(now), roofY + 8)) : "",
    );
    this.hoistedGate(at, wall, bore, lipY);
  }

  labelLevels() {
    const { x, own, lock } = this;
    const { wall } = LOCK.down;
    const above = (along) => [x(along), 26];
    const [pool, gate] = lock.fills ? ["Upper pool", "Lower gate"] : ["Lower pool", "Upper gate"];
    const [well, tube] = lock.fills ? [177, 295] : [295, 180];
    const still = `${shortNumber(lock.pool)} ${this.unit}`;
    this.label(pool, above(58), (now) => ({
      at: [x(58), this.poolY(now)],
      lines: [this.rows.columns.ZP ? now.text("ZP") : still],
    }));
    this.label("Valve well", above(well), (now) => ({
      at: [x(this.wellAt), wall + 6],
      lines: [now.text(own("ZW"))],
    }));
    this.label("Piezometer", above(tube), (now) => ({
      at: [x(this.tubeAt), wall + 6],
      lines: [now.text(own("ZV"))],
    }));
    this.label("Chamber", above(470), (now) => ({
      at: [x(410), this.chamberY(now)],
      lines: [now.text("Z"), `head ${now.text("H")}`],
    }));
    this.label(gate, above(697), () => ({ at: [x(697), wall - 8], lines: [] }));
  }

  labelCulvert() {
    const { x, own, lock, unit, roofY, bore } = this;
    const below = (along) => [x(along), 502];
    const [valve, roof] = lock.fills ? [240, 400] : [410, 262];
    const size = `${shortNumber(lock.width, 3)} × ${shortNumber(lock.height, 3)} ${unit}`;
    this.label("Culvert", below(88), (now) => ({
      at: [x(135), roofY + bore - 4],
      lines: [size, now.text(own("V"))],
    }));
    this.label("Valve", below(valve), (now) => ({
      at: [x(LOCK.along.valve), this.lipY(now)],
      lines: [`b/B ${now.text(own("XBB"))}`],
    }));
    this.label("Roof", below(roof), (now) => ({
      at: [x(LOCK.along.valve + 24 * this.downstream), roofY],
      lines: [`at ${shortNumber(lock.roof)} ${unit}`, `pressure ${now.text(own("PVC"))}`],
    }));
    this.label("Manifold", below(600), (now) => ({
      at: [x(600), LOCK.down.manifold + bore - 4],
      lines: [now.text("Q"), `in ${lock.count} culvert${lock.count > 1 ? "s" : ""}`],
    }));
  }
}

function barge(x, y) {
  const hull = outline(pairs(x - 88, y - 13, x + 88, y - 13, x + 74, y + 12, x - 80, y + 12));
  return hull + box(x - 76, y - 31, x - 50, y - 13) + box(x - 38, y - 22, x + 66, y - 13);
}
