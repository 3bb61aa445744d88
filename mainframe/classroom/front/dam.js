// The section through a dam's gate chamber, vent and penstock.
"use strict";

/** To scale from the top down to the invert, with room for each part; the long fall is squeezed. */
function damScale(dam) {
  const parts = [dam.reservoir, dam.top, dam.step ?? dam.top, dam.floor, dam.invert];
  const levels = [...new Set(parts)].sort((a, b) => b - a);
  const whole = levels[0] - dam.invert;
  const shares = levels.slice(1).map((level, n) => Math.max((levels[n] - level) / whole, 0.05));
  shares[shares.length - 1] = Math.max(lastOf(shares), 0.2);
  const total = shares.reduce((a, b) => a + b);
  let y = 136;
  const knots = levels.map((level, n) => [level, (y += n && (shares[n - 1] / total) * 224)]);
  const beyond = dam.tailwater - 0.2 * (dam.invert - dam.tailwater);
  return elevationScale([[levels[0] + whole * 0.05, 126], ...knots, [dam.tailwater, 452], [beyond, 470]]);
}

function drawDam(run) {
  const dam = run.section;
  const sheet = new Sheet(run, "Section through the gate chamber, vent and penstock");
  const y = damScale(dam);
  const { unit } = run.glossary.AS;
  const elevation = (level) => `${shortFigure(level)} ${unit}`;

  // Widths go as the roots of the areas.
  const halfWidth = (area, least) => clamp(44 * Math.sqrt(area / Math.max(dam.upperArea, dam.lowerArea)), least, 44);
  const [upper, lower] = [halfWidth(dam.upperArea, 12), halfWidth(dam.lowerArea, 12)];
  const duct = Math.min(halfWidth(dam.ventArea, 2.5), 17);
  const [face, gateAt, shaftAt, crestEnd] = [140, 196, 290, 450];
  const [crestY, baseY, invertY, tailY] = [82, 550, y(dam.invert), y(dam.tailwater)];
  const roofY = Math.min(Math.max(y(dam.lintel), y(dam.floor)), invertY - 30);
  const bore = invertY - roofY;
  const stepY = y(dam.step ?? dam.floor);
  const ventY = y(dam.top) - 10 - duct;
  const pipe = (drop) => {
    const lean = 0.3 * bore * (0.5 - drop);
    return [[face, roofY + bore * drop], [384 + lean, roofY + bore * drop], [552 + lean, 484 + 38 * drop], [664, 484 + 38 * drop]];
  };
  const surfaceY = (now) => y(now.value("AS"));
  const lipY = (now) => invertY - (bore * clamp(now.value("PGA"), 0, 100)) / 100;

  sheet.shape("water", box(0, y(dam.reservoir), face, 420));
  sheet.shape("water", box(660, tailY, SHEET.width, 530));
  sheet.shape("surface", `M0,${y(dam.reservoir)}H${face}M660,${tailY}H${SHEET.width}`);
  const crest = [[face, crestY], [crestEnd, crestY], [crestEnd, 230], [570, 420], [664, 420], [664, 530]];
  sheet.shape("concrete", outline([[0, 420], [face, 420], ...crest, [760, 530], [760, baseY], [0, baseY]]));

  const penstock = outline([...pipe(0), ...pipe(1).reverse()]);
  const wide = box(shaftAt - upper, ventY - duct, shaftAt + upper, stepY);
  const narrow = box(shaftAt - lower, stepY - 1, shaftAt + lower, roofY + 1);
  const vent = box(shaftAt, ventY - duct, crestEnd, ventY + duct);
  const air = [wide, narrow, vent, penstock];
  sheet.passages(air);
  sheet.shape("hollow", box(crestEnd - 2, ventY - duct, crestEnd + 3, ventY + duct));
  const inside = sheet.inside("waterway", air.join(""));
  const [least] = extent(sheet.rows.columns.AGC.slice(0, run.fine ? undefined : run.goodRows));
  const thinAir = sheet.shape("thin-air", box(gateAt, 0, crestEnd + 200, baseY), inside);
  sheet.movers.push((now) => {
    const drop = (dam.atmosphere - now.value("AGC")) / Math.max(dam.atmosphere - least, 0.02 * dam.atmosphere);
    thinAir.setAttribute("opacity", clamp(drop, 0, 1));
  });
  const belowSurface = (now) => box(gateAt, surfaceY(now), 670, baseY);
  // Once the surface is below it, what passes the gate runs along the bottom of the pipe.
  const stream = (now) => {
    const depth = (invertY - lipY(now)) / bore;
    const top = [[gateAt, lipY(now)], [gateAt + 26, invertY - 0.7 * depth * bore], ...pipe(1 - 0.7 * depth).slice(1)];
    return depth > 0 ? outline([...top, ...pipe(1).slice(1).reverse(), [gateAt, invertY]]) : "";
  };
  sheet.shape("water", belowSurface, inside);
  sheet.shape("surface", (now) => `M${gateAt},${surfaceY(now)}H660`, inside);
  sheet.shape("water", stream, inside);
  sheet.shape("water", box(face - 3, roofY, gateAt, invertY) + box(660, 484, 668, 522));

  const submerged = (_, level, now) => level > surfaceY(now) + 5;
  const centre = pipe(0.5);
  sheet.arrows("of-water", [[face - 70, centre[0][1]], [gateAt - 8, centre[0][1]]], "AR", { scale: "AP" });
  sheet.arrows("of-water", [[gateAt + 20, centre[0][1]], ...centre.slice(1, 3), [720, 503]], "AP", { where: submerged });
  sheet.arrows("of-water", [[shaftAt, ventY], [shaftAt, roofY]], "QGA", { where: submerged });
  const airway = [[crestEnd + 60, ventY], [shaftAt, ventY], [shaftAt, centre[0][1] - 6], ...pipe(0.35).slice(1, 3)];
  sheet.arrows("of-air", airway, "VOUT", { where: (_, level, now) => level < surfaceY(now) - 5 });

  sheet.shape("rod", (now) => `M${gateAt},${crestY}V${lipY(now) - bore}`);
  sheet.shape("gate", (now) => box(gateAt - 6, lipY(now) - bore - 2, gateAt + 6, lipY(now)));
  sheet.shape("steel", box(gateAt - 13, crestY - 12, gateAt + 13, crestY));
  sheet.shape("steel", marker(0, 612, 503, 25));
  sheet.shape("blades", "M594,503h36M612,485v36M599,490l26,26M599,516l26,-26");

  const edge = shaftAt + upper + 8;
  if (dam.step !== null) sheet.remark(elevation(dam.step), edge, Math.min(stepY + 4, roofY - 26));
  sheet.remark(elevation(dam.floor), shaftAt + lower + 8, Math.min(y(dam.floor), roofY) - 6);
  sheet.remark(elevation(dam.invert), face - 6, invertY + 12, "end");

  const area = `${shortFigure(dam.ventArea, 3)} ${prettyUnit(dam.areaUnit)}`;
  const surfaceX = (now) => {
    const down = (surfaceY(now) - centre[1][1]) / (centre[2][1] - centre[1][1]);
    return surfaceY(now) <= invertY ? shaftAt - lower / 2 : centre[1][0] + down * (centre[2][0] - centre[1][0]);
  };
  sheet.label("Reservoir", [66, 26], [66, y(dam.reservoir)], () => [elevation(dam.reservoir)]);
  sheet.label("Air in the chamber", [310, 26], [shaftAt + upper / 2, ventY + 4], (now) => [now.text("AGC")]);
  sheet.label(`Vent, ${area}`, [560, 26], [crestEnd - 14, ventY], (now) => [now.text("VOUT"), now.text("WTFLA")]);
  sheet.label("Gate", [92, 478], (now) => [gateAt - 3, lipY(now)], (now) => [`${now.text("PGA")} open`, now.text("AR")]);
  sheet.label("Water surface", [290, 478], (now) => [surfaceX(now), surfaceY(now)], (now) => [now.text("AS")]);
  sheet.label("Penstock", [580, 262], [500, 452], (now) => [now.text("AP")]);
  sheet.label("Turbine", [614, 356], [612, 480], () => []);
  sheet.label("Tailwater", [710, 356], [710, tailY], () => [elevation(dam.tailwater)]);
  return sheet;
}
