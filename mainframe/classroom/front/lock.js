// The section along a lock. An emptying is a filling seen in a mirror: the water runs rightward.
"use strict";

function drawLock(run) {
  const lock = run.section;
  const which = lock.number ? `culvert ${lock.number}` : "a culvert";
  const sheet = new Sheet(run, `Section along the chamber and ${which}`);
  const { columns } = sheet.rows;
  const own = (name) => (lock.number ? `${name}_${lock.number}` : name);
  const { unit } = run.glossary.Z;
  const x = (along) => (lock.fills ? along : SHEET.width - along);
  const across = (x0, y0, x1, y1) => box(x(x0), y0, x(x1), y1);
  const route = (points) => points.map(([along, y]) => [x(along), y]);

  // Heights. The culvert stands at its own elevation, unless that is too deep to leave room.
  const [low, high] = extent([lock.pool, lock.chamber]);
  const lift = high - low;
  const deepest = clamp(lock.roof, low - 1.5 * lift, low - 0.3 * lift);
  const highY = 140;
  const perLift = (390 - highY) / (high - deepest);
  const lowY = highY + lift * perLift;
  const y = elevationScale([
    [high + 24 / perLift, highY - 24],
    [low, lowY],
    [Math.min(lock.roof, deepest), 390],
    [Math.min(lock.roof, deepest) - 60 / perLift, 450],
  ]);
  const bore = clamp(lock.height * perLift, 26, 44);
  const roofY = y(lock.roof);
  const floorY = Math.min(lowY + 60, 372);
  const [wallY, bedY, baseY, manifoldY] = [highY - 28, 446, 464, 390];

  // Lengths, from the pool's side. The well is upstream of the valve, whichever way that is.
  const [face, valveAt, sill, farGate, farWall] = [110, 215, 322, 690, 704];
  const downstream = lock.fills ? 1 : -1;
  const [wellAt, tubeAt] = [valveAt - 38 * downstream, valveAt + 42 * downstream];
  const poolY = (now) => y(columns.ZP ? now.value("ZP") : lock.pool);
  const chamberY = (now) => y(now.value("Z"));

  sheet.shape("water", (now) => across(0, poolY(now), face, bedY));
  sheet.shape("water far", across(farWall, y(lock.chamber), SHEET.width, floorY));
  sheet.shape("wall", across(sill, wallY, farGate, floorY));
  sheet.shape("boat", (now) => barge(x(520), chamberY(now)));
  sheet.shape("water clear", (now) => across(sill, chamberY(now), farGate, floorY));
  sheet.shape("surface", (now) => `M${x(0)},${poolY(now)}H${x(face)}M${x(sill)},${chamberY(now)}H${x(farGate)}`);
  const ground = [[0, bedY], [face, bedY], [face, wallY], [sill, wallY], [sill, floorY], [760, floorY]];
  sheet.shape("concrete", outline(route([...ground, [760, baseY], [0, baseY]])));
  sheet.shape("steel", across(sill - 2, wallY - 8, sill + 10, floorY));
  sheet.shape("steel", across(farGate, wallY - 8, farWall, floorY));

  const bend = (drop) => [[face, roofY + drop], [280, roofY + drop], [318, manifoldY + drop], [668, manifoldY + drop]];
  const lean = 0.4 * bore * Math.min((manifoldY - roofY) / 60, 1);
  const underside = bend(bore).map(([along, level], n) => [along - (n % 3 ? lean : 0), level]);
  const culvert = outline(route([...bend(0), ...underside.reverse()]));
  const ports = [380, 445, 510, 575, 640];
  const shafts = { [own("ZW")]: [wellAt, 13], [own("ZV")]: [tubeAt, 5] };
  sheet.passages(Object.values(shafts).map(([at, half]) => across(at - half, wallY, at + half, roofY + 2)));
  sheet.passages([culvert, ...ports.map((at) => across(at - 9, floorY, at + 9, manifoldY + 2))], "water");
  sheet.shape("water", across(face - 3, roofY, face + 3, roofY + bore));
  for (const at of ports) sheet.shape("water", across(at - 9, floorY - 3, at + 9, floorY + 3));
  const shaftY = (name, now) => Math.min(y(now.value(name)), roofY);
  for (const [name, [at, half]] of Object.entries(shafts)) {
    sheet.shape("water", (now) => across(at - half, shaftY(name, now), at + half, roofY + 2));
  }

  const along = (points) => route(lock.fills ? points : points.reverse());
  const inCulvert = [[face - 50, roofY + bore / 2], ...bend(bore / 2).slice(1)];
  sheet.arrows("of-water", along(inCulvert), own("V"));
  for (const at of ports) {
    const where = (_, level, now) => level > chamberY(now) + 6;
    sheet.arrows("of-water", along([[at, manifoldY + 6], [at, floorY - 30]]), "Q", { where, size: 4 });
  }

  const lipY = (now) => roofY + bore * (1 - clamp(now.value(own("XBB")), 0, 1));
  sheet.shape("suction", (now) => {
    if (now.value(own("PVC")) >= 0) return "";
    const [start, tip] = [x(valveAt), x(valveAt) + 62];
    return `M${start},${roofY}V${Math.max(lipY(now), roofY + 8)}Q${start + 30},${roofY + 16} ${tip},${roofY}z`;
  });
  sheet.shape("rod", (now) => `M${x(valveAt)},${wallY - 4}V${lipY(now) - bore}`);
  sheet.shape("gate", (now) => across(valveAt - 5, lipY(now) - bore - 2, valveAt + 5, lipY(now)));
  sheet.shape("steel", across(valveAt - 11, wallY - 12, valveAt + 11, wallY));

  const top = (at) => [x(at), 26];
  const bottom = (at) => [x(at), 502];
  const [wellLabel, tubeLabel] = lock.fills ? [177, 295] : [295, 180];
  const poolText = (now) => (columns.ZP ? now.text("ZP") : `${shortFigure(lock.pool)} ${unit}`);
  const pool = lock.fills ? "Upper pool" : "Lower pool";
  sheet.label(pool, top(58), (now) => [x(58), poolY(now)], (now) => [poolText(now)]);
  sheet.label("Valve well", top(wellLabel), [x(wellAt), wallY + 6], (now) => [now.text(own("ZW"))]);
  sheet.label("Piezometer", top(tubeLabel), [x(tubeAt), wallY + 6], (now) => [now.text(own("ZV"))]);
  sheet.label("Chamber", top(470), (now) => [x(410), chamberY(now)], (now) => [
    now.text("Z"),
    `${now.text("H")} to go`,
  ]);
  const far = lock.fills ? "Lower gate" : "Upper gate";
  sheet.label(far, top(697), [x(697), wallY - 8], () => ["shut"]);
  sheet.label("Culvert", bottom(88), [x(135), roofY + bore - 4], (now) => [
    `${shortFigure(lock.width, 3)} × ${shortFigure(lock.height, 3)} ${unit}`,
    now.text(own("V")),
  ]);
  const [valveLabel, roofLabel] = lock.fills ? [240, 400] : [410, 262];
  sheet.label("Valve", bottom(valveLabel), (now) => [x(valveAt), lipY(now)], (now) => [
    `b/B ${now.text(own("XBB"))}`,
  ]);
  sheet.label("Roof", bottom(roofLabel), [x(valveAt + 24 * downstream), roofY], (now) => [
    `at ${shortFigure(lock.roof)} ${unit}`,
    `pressure ${now.text(own("PVC"))}`,
  ]);
  sheet.label("Manifold", bottom(600), [x(600), manifoldY + bore - 4], (now) => [
    now.text("Q"),
    `in ${lock.count} culvert${lock.count > 1 ? "s" : ""}`,
  ]);
  return sheet;
}

function barge(x, y) {
  const hull = outline([[-88, -13], [88, -13], [74, 12], [-80, 12]].map(([dx, dy]) => [x + dx, y + dy]));
  return hull + box(x - 76, y - 31, x - 50, y - 13) + box(x - 38, y - 22, x + 66, y - 13);
}
