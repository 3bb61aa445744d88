// The chamber's surface on a LockSection, with the ship, the wave and its force if the case has them.
"use strict";

const WAVE_HEIGHT = 14; // at most, on the sheet
const FORCE_LENGTH = 110; // of the arrow of the limit, or of a greater force

class Mooring {
  constructor(sheet) {
    const { ship, wave, length } = sheet.lock;
    Object.assign(this, { sheet, ship, wave, length });
    if (!wave) return;
    this.heights = new Rows(wave);
    this.stretch = Math.max(roundStep(WAVE_HEIGHT / 2.5 / (wave.greatest * sheet.scale)), 1);
    if (this.stretch > 1) sheet.note(`The wave is drawn ${this.stretch} times too high.`);
  }

  /** Points of the surface, from the upper gate to the lower. */
  surface(now) {
    const { sheet, wave } = this;
    const point = (share, rise) => [sheet.x(sheet.inChamber(share)), sheet.chamberY(now) - rise];
    if (!wave) return [point(0, 0), point(1, 0)];
    const scale = (this.stretch * wave.greatest * sheet.scale) / 1000;
    return wave.distances.map((at, n) => point(at / this.length, scale * this.heights.at(n, now.time)));
  }

  /** The ship's two ends on the surface, the upstream one first. */
  ends(now) {
    const { sheet, ship } = this;
    const surface = this.surface(now);
    return [ship.bow, ship.bow + ship.length].map((distance) => {
      const x = sheet.x(sheet.inChamber(distance / this.length));
      return [x, surface.find(([each]) => each >= x - 1)[1]];
    });
  }

  middle(now) {
    const [[x0, y0], [x1, y1]] = this.ends(now);
    return [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  /** It takes its true share of the least depth. */
  drawShip() {
    const { sheet, ship } = this;
    if (!ship) return;
    const low = Math.min(sheet.lock.pool, sheet.lock.chamber);
    const draft = (sheet.floorY - sheet.y(low)) * Math.min(ship.draft / (low - sheet.lock.floor), 0.95);
    sheet.shape("ship", (now) => {
      const [[x0, y0], [x1, y1]] = this.ends(now);
      const rake = Math.min(12, (x1 - x0) / 4);
      return outline(pairs(x0, y0 - 26, x1, y1 - 26, x1, y1, x1 - rake, y1 + draft, x0 + rake, y0 + draft, x0, y0));
    });
  }

  drawForce() {
    const { sheet } = this;
    if (!this.wave) return;
    const most = Math.max(...extent(sheet.rows.columns.F).map(Math.abs), this.ship.force_limit);
    sheet.shape("force", (now) => {
      const [x, y] = this.middle(now);
      const reach = (FORCE_LENGTH * now.value("F")) / most;
      if (Math.abs(reach) < 1) return "";
      return `M${x},${y - 13}h${reach}${arrowhead(x + reach, y - 13, reach > 0 ? 0 : Math.PI)}`;
    });
  }

  label(place) {
    if (!this.ship) return;
    const force = (now) => {
      const way = ["upstream", "", "downstream"][Math.sign(now.value("F")) + 1];
      return [now.text("F").replace(/-(?=\d)/, ""), way];
    };
    this.sheet.label(this.wave ? "Force" : "Ship", place, (now) => {
      const [x, y] = this.middle(now);
      return { at: [x, y - 26], lines: this.wave ? force(now) : ["force unknown"] };
    });
  }
}
