// The section through a dam's gate chamber, vent and penstock.
"use strict";

/** Places on the sheet. */
const DAM = {
  along: { face: 140, gate: 196, shaft: 290, back: 450, turbine: 612, toe: 664 },
  down: { crest: 82, high: 136, invert: 360, bed: 420, tailwater: 452, turbine: 503, base: 550 },
};

class DamSection extends Sheet {
  constructor(readings, named) {
    const { run } = readings;
    super(readings, named, "Section through the gate chamber, vent and penstock");
    this.dam = run.section;
    this.unit = run.glossary.AS.unit;
    this.fitHeights();
    this.fitWidths();
    this.drawDam();
    this.drawAirAndWater(this.drawPassages(), run.fine ? Infinity : run.goodRows);
    this.drawFlow();
    this.drawMachines();
    this.labelAir();
    this.labelWater();
    this.note("Orange marks suction.");
  }

  /** To scale down to the invert, with room for each part. The long fall below is squeezed. */
  fitHeights() {
    const { reservoir, top, step, floor, lintel, invert, tailwater } = this.dam;
    const levels = [...new Set([reservoir, top, step ?? top, floor, invert])].sort((a, b) => b - a);
    const whole = levels[0] - invert;
    const least = (level) => (level === invert ? 0.2 : 0.05);
    const shares = levels.map((z, n) => n && Math.max((levels[n - 1] - z) / whole, least(z)));
    const scale = (DAM.down.invert - DAM.down.high) / shares.reduce((a, b) => a + b);
    let y = DAM.down.high;
    this.y = elevationScale(
      ...levels.map((level, n) => [level, (y += shares[n] * scale)]),
      [tailwater, DAM.down.tailwater],
      [tailwater - 0.2 * (invert - tailwater), DAM.down.tailwater + 18],
    );
    this.bore = Math.max(DAM.down.invert - this.y(lintel), 30);
    this.roofY = DAM.down.invert - this.bore;
    this.stepY = this.y(step ?? floor);
  }

  /** Half widths, which go as the roots of the areas. */
  fitWidths() {
    const { upperArea, lowerArea, ventArea, top } = this.dam;
    const half = (area) => 44 * Math.sqrt(area / Math.max(upperArea, lowerArea));
    this.upper = Math.max(half(upperArea), 12);
    this.lower = Math.max(half(lowerArea), 12);
    this.duct = clamp(half(ventArea), 2.5, 17);
    this.ventY = this.y(top) - 10 - this.duct;
  }

  elevation = (level) => `${shortNumber(level)} ${this.unit}`;
  surfaceY = (now) => this.y(now.value("AS"));
  lipY = (now) => DAM.down.invert - (this.bore * clamp(now.value("PGA"), 0, 100)) / 100;

  /** A line along the penstock, from its roof (0) to its invert (1). */
  pipe(share) {
    const lean = 0.3 * this.bore * (0.5 - share);
    const [high, low] = [this.roofY + this.bore * share, DAM.down.turbine + 38 * (share - 0.5)];
    return pairs(DAM.along.face, high, 384 + lean, high, 552 + lean, low, DAM.along.toe, low);
  }

  drawDam() {
    const { face, back, toe } = DAM.along;
    const { crest, bed, tailwater, base } = DAM.down;
    const [reservoir, river, end] = [this.y(this.dam.reservoir), base - 20, SHEET.width];
    this.shape("water", box(0, reservoir, face, bed) + box(toe, tailwater, end, river));
    this.shape("surface", `M0,${reservoir}H${face}M${toe},${tailwater}H${end}`);
    const body = pairs(0, bed, face, bed, face, crest, back, crest, back, 230, 570, bed, toe, bed);
    const ground = pairs(toe, river, end, river, end, base, 0, base);
    this.shape("concrete", outline([...body, ...ground]));
  }

  /** Returns the attributes that keep a shape inside them. */
  drawPassages() {
    const { upper, lower, duct, ventY, stepY } = this;
    const { shaft, back } = DAM.along;
    const outlines = [
      box(shaft - upper, ventY - duct, shaft + upper, stepY),
      box(shaft - lower, stepY - 1, shaft + lower, this.roofY + 1),
      box(shaft, ventY - duct, back, ventY + duct),
      outline([...this.pipe(0), ...this.pipe(1).reverse()]),
    ];
    this.passages("hollow", ...outlines);
    this.shape("hollow", box(back - 2, ventY - duct, back + 3, ventY + duct));
    return this.inside("waterway", outlines.join(""));
  }

  /** The air's tint deepens as its pressure falls to the least of the good rows. */
  drawAirAndWater(inside, goodRows) {
    const { surfaceY } = this;
    const { face, gate, toe } = DAM.along;
    const { invert, turbine, base } = DAM.down;
    const { atmosphere } = this.dam;
    const [least] = extent(this.rows.columns.AGC.slice(0, goodRows));
    const most = Math.max(atmosphere - least, 0.02 * atmosphere);
    const air = this.shape("thin-air", box(gate, 0, toe, base), inside);
    this.fade(air, (now) => (atmosphere - now.value("AGC")) / most);
    this.shape("water", (now) => box(gate, surfaceY(now), toe, base), inside);
    this.shape("surface", (now) => `M${gate},${surfaceY(now)}H${toe}`, inside);
    this.shape("water", (now) => this.stream(this.lipY(now)), inside);
    this.shape("water", box(face - 3, this.roofY, gate, invert));
    this.shape("water", box(toe - 4, turbine - 19, toe + 4, turbine + 19));
  }

  /** Once the surface is below it, what passes the gate runs along the bottom of the pipe. */
  stream(lip) {
    const { gate } = DAM.along;
    const { invert } = DAM.down;
    const [[, level], ...top] = this.pipe(1 - (0.7 * (invert - lip)) / this.bore);
    const bottom = this.pipe(1).slice(1).reverse();
    return outline([[gate, lip], [gate + 26, level], ...top, ...bottom, [gate, invert]]);
  }

  drawFlow() {
    const { ventY } = this;
    const { face, gate, shaft, back } = DAM.along;
    const inWater = (y, now) => y > this.surfaceY(now) + 5;
    const inAir = (y, now) => y < this.surfaceY(now) - 5;
    const [[, middle], knee, foot] = this.pipe(0.5);
    const [[, high], ...airway] = this.pipe(0.35).slice(0, 3);
    this.arrows("of-water", "AR", pairs(face - 70, middle, gate - 8, middle));
    this.arrows("of-water", "AP", [[gate + 20, middle], knee, foot, [720, foot[1]]], inWater);
    this.arrows("of-water", "QGA", pairs(shaft, ventY, shaft, this.roofY), inWater);
    const vent = pairs(back + 60, ventY, shaft, ventY, shaft, high);
    this.arrows("of-air", "VOUT", [...vent, ...airway], inAir);
  }

  drawMachines() {
    const [x, y] = [DAM.along.turbine, DAM.down.turbine];
    this.hoistedGate(DAM.along.gate, DAM.down.crest, this.bore, this.lipY);
    this.shape("steel", marker(0, x, y, 25));
    this.shape("blades", `M${x - 18},${y}h36m-18,-18v36m-13,-31l26,26m-26,0l26,-26`);
  }

  labelAir() {
    const { dam, elevation, ventY, roofY } = this;
    const { shaft, back } = DAM.along;
    this.label("Reservoir", [66, 26], () => ({
      at: [66, this.y(dam.reservoir)],
      lines: [elevation(dam.reservoir)],
    }));
    this.label("Air in the chamber", [310, 26], (now) => ({
      at: [shaft + this.upper / 2, ventY + 4],
      lines: [now.text("AGC")],
    }));
    const area = `${shortNumber(dam.ventArea, 3)} ${prettyUnit(dam.areaUnit)}`;
    this.label(`Vent, ${area}`, [560, 26], (now) => ({
      at: [back - 14, ventY],
      lines: [now.text("VOUT"), now.text("WTFLA")],
    }));
    const beside = shaft + Math.max(this.upper, this.lower) + 8;
    const floorY = Math.min(this.y(dam.floor), roofY) - 6;
    if (dam.step !== null)
      this.aside(elevation(dam.step), beside, Math.min(this.stepY + 4, floorY - 20));
    this.aside(
      elevation(dam.floor),
      this.stepY < floorY - 16 ? shaft + this.lower + 8 : beside,
      floorY,
    );
  }

  labelWater() {
    const { dam, elevation } = this;
    const { face, gate, shaft, turbine } = DAM.along;
    const [, [x0, y0], [x1, y1]] = this.pipe(0.5);
    const onSurface = (y) =>
      y <= DAM.down.invert
        ? [shaft - this.lower / 2, y]
        : [x0 + ((y - y0) / (y1 - y0)) * (x1 - x0), y];
    this.aside(elevation(dam.invert), face - 6, DAM.down.invert + 12, "end");
    this.label("Gate", [92, 478], (now) => ({
      at: [gate - 3, this.lipY(now)],
      lines: [`${now.text("PGA")} open`, now.text("AR")],
    }));
    this.label("Water surface", [290, 478], (now) => ({
      at: onSurface(this.surfaceY(now)),
      lines: [now.text("AS")],
    }));
    this.label("Penstock", [580, 262], (now) => ({ at: [500, 452], lines: [now.text("AP")] }));
    this.label("Turbine", [turbine, 356], () => ({ at: [turbine, 480], lines: [] }));
    this.label("Tailwater", [710, 356], () => ({
      at: [710, DAM.down.tailwater],
      lines: [elevation(dam.tailwater)],
    }));
  }
}
