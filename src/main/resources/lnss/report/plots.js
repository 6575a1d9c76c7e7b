// Draws a page from its model (see Page.java). Text only ever goes in as text: tooltips are painted on the canvas.
"use strict";

const PALETTE = ["#2f6fb5", "#e07b1a", "#2a9465", "#c0392b", "#7d5bb5", "#8c613c", "#d05fa2", "#1aa3b8"];
const MOON = { radius: 1737400, gm: 4902.8e9 };
const colourOf = (prn) => PALETTE[(prn - 1) % PALETTE.length];
const short = (value) => (typeof value === "number" && !Number.isInteger(value) ? +value.toPrecision(Math.abs(value) >= 1000 ? 7 : 4) : value);
const degrees = Math.PI / 180;

function element(parent, tag, text, className) {
  const child = parent.appendChild(document.createElement(tag));
  if (text !== undefined) child.textContent = text;
  if (className) child.className = className;
  return child;
}

function axis(name, gap, more) {
  return { name, nameLocation: "middle", nameGap: gap, scale: true, axisLine: { onZero: false }, axisLabel: { formatter: (v) => String(short(v)) }, ...more };
}

function path(points, lineStyle, more) {
  return { type: "line", data: points, showSymbol: false, silent: true, lineStyle, ...more };
}

/** A grid with equal sides, in the middle of the box. */
function squareGrid(box, top, bottom) {
  const side = Math.min(box.clientHeight - top - bottom, box.clientWidth - 130);
  return { top, left: (box.clientWidth - side) / 2, width: side, height: side };
}

function roundUp(value) {
  const unit = 10 ** Math.floor(Math.log10(value));
  return short(unit * [1, 1.5, 2, 3, 4, 6, 8, 10].find((step) => step * unit >= value));
}

function chart(panel, box) {
  const points = panel.series.flatMap((series) => series.points);
  const reach = panel.square && roundUp(points.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 1e-3));
  const bounds = reach ? { min: -reach, max: reach, interval: reach / 2 } : {};
  const peak = points.reduce((most, point) => Math.max(most, point[1]), 0);
  const logY = panel.logY || (panel.limit && peak > 10 * panel.limit);
  const headroom = panel.limit && !logY ? { min: 0, max: Math.ceil(Math.max(peak, panel.limit * 1.05)) } : {};
  const whole = points.every((point) => point[1] === null || Number.isInteger(point[1])) ? { minInterval: 1 } : {};
  const names = panel.rowNames;
  const rows = names ? { min: 0, max: names.length + 1, interval: 1, axisLabel: { formatter: (y) => names[names.length - y] ?? "" } } : {};
  return {
    grid: reach ? squareGrid(box, 28, 40) : { left: names ? 84 : 58, right: 18, top: 30, bottom: 40 },
    legend: { show: panel.series.length > 1 || panel.series[0]?.type === "scatter", type: "scroll", textStyle: { lineHeight: 18 }, itemHeight: 8, itemWidth: 14, icon: "roundRect" },
    tooltip: { renderMode: "richText", trigger: reach ? "item" : "axis", valueFormatter: (v) => String(short(v) ?? "none") },
    xAxis: axis(panel.x, 24, { type: panel.logX ? "log" : "value", ...bounds }),
    yAxis: axis(panel.y, 44, { type: logY ? "log" : "value", ...bounds, ...headroom, ...whole, ...rows }),
    dataZoom: reach ? [] : [{ type: "inside", filterMode: "none", zoomOnMouseWheel: "shift" }],
    series: panel.series.map((series, i) => ({
      name: series.name,
      type: series.type,
      data: series.points.map(([x, y]) => [x, logY && !(y > 0) ? null : y]),
      showSymbol: series.points.length < 30,
      symbolSize: series.points.length < 200 ? 7 : 3,
      lineStyle: { width: 1.2 },
      markLine: panel.limit && !i ? { symbol: "none", silent: true, lineStyle: { color: PALETTE[3] }, label: { position: "insideEndTop", formatter: "limit {c}" }, data: [{ yAxis: panel.limit }] } : undefined,
    })),
  };
}

function sky(panel) {
  const polar = { coordinateSystem: "polar" };
  const ring = (elevation) => Array.from({ length: 361 }, (_, azimuth) => [90 - elevation(azimuth), azimuth]);
  const placed = (rows) => rows.filter((row) => row[2] !== null);
  const mark = ([prn, azimuth, elevation, , used]) => ({ name: String(prn), value: [90 - elevation, azimuth], itemStyle: { color: used ? colourOf(prn) : "#aab2bd", opacity: 1 } });
  return {
    polar: { radius: "84%" },
    angleAxis: { min: 0, max: 360, interval: 45, axisLabel: { formatter: (a) => ({ 0: "N", 90: "E", 180: "S", 270: "W" })[a] ?? "" } },
    radiusAxis: { min: 0, max: 90 - Math.min(0, panel.mask), interval: 30, axisLine: { show: false }, axisLabel: { formatter: (r) => (r % 90 ? `${90 - r}°` : "") } },
    series: [
      path(ring(() => panel.mask), { color: PALETTE[3], type: "dashed", width: 1 }, polar),
      path(panel.horizon ? ring((azimuth) => Math.max(panel.horizon[azimuth], Math.min(0, panel.mask))) : [], { color: PALETTE[5], width: 2 }, polar),
      { ...polar, type: "scatter", symbolSize: 2.5, silent: true, data: placed(panel.tracks).map(mark) },
      { ...polar, type: "scatter", symbolSize: 18, z: 5, label: { show: true, formatter: "{b}", color: "#fff" }, data: placed(panel.now).map(mark) },
    ],
  };
}

function bars(panel) {
  return {
    grid: { left: 36, right: 10, top: 14, bottom: 40 },
    xAxis: { type: "category", name: "PRN (grey: not used)", nameLocation: "middle", nameGap: 24, data: panel.now.map((row) => row[0]) },
    yAxis: { min: 20, max: 60 },
    series: [{ type: "bar", label: { show: panel.now.length < 14, position: "top" }, data: panel.now.map(([prn, , , cn0, used]) => ({ value: cn0, itemStyle: { color: used ? colourOf(prn) : "#aab2bd" } })) }],
  };
}

/** Marching squares. The result is one polyline, with a gap after each segment. */
function contour(xs, ys, valueAt, level) {
  const points = [];
  for (let i = 1; i < xs.length; i++) {
    for (let j = 1; j < ys.length; j++) {
      const corners = [[i - 1, j - 1], [i, j - 1], [i, j], [i - 1, j]].map(([a, b]) => [xs[a], ys[b], valueAt(xs[a], ys[b])]);
      if (corners.some((corner) => corner[2] == null)) continue;
      const crossings = corners.flatMap((p, k) => {
        const q = corners[(k + 1) % 4];
        const share = (level - p[2]) / (q[2] - p[2]);
        return p[2] < level === q[2] < level ? [] : [[p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])]];
      });
      for (let k = 0; k < crossings.length; k += 2) points.push(crossings[k], crossings[k + 1], [null, null]);
    }
  }
  return points;
}

/** Cells of x, y and value, in the colours of the bands between the levels, with a contour at each level. */
function heat(panel, box) {
  const distinct = (k) => [...new Set(panel.cells.map((cell) => cell[k]))].sort((a, b) => a - b);
  const [xs, ys] = [distinct(0), distinct(1)];
  const pitch = (values) => Math.min(...values.slice(1).map((value, i) => value - values[i]), values.length > 1 ? Infinity : 1);
  const [dx, dy] = [pitch(xs), pitch(ys)];
  const values = new Map(panel.cells.map(([x, y, value]) => [`${x} ${y}`, value]));
  const levels = panel.levels;
  const scale = ["#27408b", "#3f7fbf", "#86bcdc", "#d7ecd9", "#fde69a", "#f6a457", "#dc4a33", "#8e1424"];
  const shade = (band) => scale[Math.round(((panel.highIsGood ? levels.length - band : band) * (scale.length - 1)) / levels.length)];
  const pieces = [...levels, Infinity].map((level, band) => ({ gte: levels[band - 1] ?? -Infinity, lt: level, color: shade(band), label: band < levels.length ? `< ${level}` : `≥ ${levels[band - 1]}` }));
  const ends = (list, step) => ({ min: list[0] - step / 2, max: list[list.length - 1] + step / 2, splitLine: { show: false }, show: !panel.rings, axisLabel: { showMinLabel: false, showMaxLabel: false } });
  const cell = (_, api) => {
    const [x, y] = api.coord([api.value(0), api.value(1)]);
    const [width, height] = api.size([dx, dy]);
    return { type: "rect", shape: { x: x - width / 2, y: y - height / 2, width: width + 0.6, height: height + 0.6 }, style: { fill: api.visual("color") } };
  };
  const circle = (radius) => Array.from({ length: 73 }, (_, k) => [radius * Math.sin(5 * k * degrees), radius * Math.cos(5 * k * degrees)]);
  const labelled = (data, symbolSize) => ({ type: "scatter", z: 6, silent: true, symbolSize, itemStyle: { color: "#fff", borderColor: "#000", opacity: 1 }, label: { show: true, formatter: "{b}", position: "bottom", color: "#000", textBorderColor: "#fff", textBorderWidth: 2 }, data });
  return {
    grid: panel.rings ? squareGrid(box, 6, 50) : { left: 50, right: 14, top: 10, bottom: 86 },
    tooltip: { renderMode: "richText", formatter: ({ value }) => `${panel.rings ? "" : `${value[0]}, ${value[1]}: `}${short(value[2])}` },
    xAxis: axis(panel.x, 24, ends(xs, dx)),
    yAxis: axis(panel.y, 34, ends(ys, dy)),
    visualMap: { type: "piecewise", seriesIndex: 0, dimension: 2, pieces, orient: "horizontal", left: "center", bottom: 4, itemWidth: 9, itemGap: 5, textGap: 2, textStyle: { fontSize: 10 } },
    series: [
      { type: "custom", renderItem: cell, progressive: 0, data: panel.cells.filter((each) => each[2] !== null) },
      ...(panel.rings ? [] : levels.map((level) => path(contour(xs, ys, (x, y) => values.get(`${x} ${y}`), level), { color: "#1c2530", width: 0.8 }, { z: 4 }))),
      ...(panel.rings ?? []).map(({ radius }) => path(circle(radius), { color: "#fff", width: 0.8 }, { z: 4 })),
      labelled((panel.rings ?? []).map(({ radius, label }) => ({ name: label, value: [0, radius] })), 0.1),
      labelled((panel.marks ?? []).map(({ x, y, label }) => ({ name: label, value: [x, y] })), 8),
    ],
  };
}

/** The osculating ellipse through a state, as points. */
function ellipse(state) {
  const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
  const unit = (a) => a.map((x) => x / Math.hypot(...a));
  const [r, v] = [state.slice(0, 3), state.slice(3)];
  const h = cross(r, v);
  const [p, q] = [unit(r), unit(cross(h, r))];
  const e = cross(v, h).map((x, i) => x / MOON.gm - p[i]);
  return Array.from({ length: 181 }, (_, k) => {
    const direction = p.map((x, i) => x * Math.cos(2 * k * degrees) + q[i] * Math.sin(2 * k * degrees));
    const radius = Math.hypot(...h) ** 2 / MOON.gm / (1 + direction.reduce((sum, x, i) => sum + x * e[i], 0));
    return direction.map((x) => x * radius);
  });
}

function orbits(panel, box) {
  const canvas = box.firstChild ?? element(box, "canvas");
  const view = (box.view ??= { turn: 0.5, tilt: -0.25 });
  canvas.onpointermove = (event) => {
    if (!event.buttons) return;
    view.turn += event.movementX / 100;
    view.tilt += event.movementY / 100;
    orbits(panel, box);
  };
  [canvas.width, canvas.height] = [2 * box.clientWidth, 2 * box.clientHeight];
  const project = ([x, y, z]) => {
    const depth = x * Math.cos(view.turn) - y * Math.sin(view.turn);
    return [x * Math.sin(view.turn) + y * Math.cos(view.turn), depth * Math.sin(view.tilt) - z * Math.cos(view.tilt), depth * Math.cos(view.tilt) + z * Math.sin(view.tilt)];
  };
  const tracks = panel.satellites.map(({ prn, state }) => ({ prn, points: ellipse(state).map(project) }));
  const extent = (k) => tracks.flatMap((track) => track.points).reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [-MOON.radius, MOON.radius]);
  const [[left, right], [top, bottom]] = [extent(0), extent(1)];
  const scale = 0.9 * Math.min(canvas.width / (right - left), canvas.height / (bottom - top));
  const pen = canvas.getContext("2d");
  pen.translate(canvas.width / 2 - (scale * (left + right)) / 2, canvas.height / 2 - (scale * (top + bottom)) / 2);
  Object.assign(pen, { font: "22px sans-serif", textAlign: "center", textBaseline: "middle", lineWidth: 1.5 });
  const disc = ([x, y], radius, colour, label = "") => {
    pen.beginPath();
    pen.arc(scale * x, scale * y, radius, 0, 2 * Math.PI);
    pen.fillStyle = colour;
    pen.fill();
    pen.fillStyle = "#fff";
    pen.fillText(label, scale * x, scale * y + 1);
  };
  const hidden = ([x, y, depth]) => depth < 0 && Math.hypot(x, y) < MOON.radius;
  disc([0, 0], scale * MOON.radius, "#b9bfc8", "Moon");
  for (const { prn, points } of tracks) {
    pen.beginPath();
    points.forEach((p) => (hidden(p) ? pen.moveTo(scale * p[0], scale * p[1]) : pen.lineTo(scale * p[0], scale * p[1])));
    pen.strokeStyle = `${colourOf(prn)}88`;
    pen.stroke();
  }
  if (panel.site) disc(project(panel.site), 7, "#000");
  for (const { prn, points } of tracks) disc(points[0], 16, colourOf(prn) + (hidden(points[0]) ? "55" : ""), prn);
}

/** A picture of the ground, with a route over it. Black is an outage. */
function map(panel, box) {
  const canvas = box.firstChild ?? element(box, "canvas");
  const picture = (box.picture ??= new Image());
  picture.onload = () => map(panel, box);
  if (picture.src !== panel.picture) picture.src = panel.picture;
  [canvas.width, canvas.height] = [2 * box.clientWidth, 2 * box.clientHeight];
  const side = Math.min(canvas.height, canvas.width - 230);
  const pen = canvas.getContext("2d");
  if (picture.complete) pen.drawImage(picture, 0, 0, side, side);
  const route = panel.route ?? [];
  const square = (x, y, size, colour) => Object.assign(pen, { fillStyle: colour }).fillRect(x - size / 2, y - size / 2, size, size);
  for (const [x, y] of route) square(x * side, y * side, 13, "#fff");
  for (const [x, y, colour] of route) if (colour !== "#000000") square(x * side, y * side, 9, colour);
  for (const [x, y, colour] of route) if (colour === "#000000") square(x * side, y * side, 9, colour);
  Object.assign(pen, { font: "22px sans-serif", textBaseline: "middle" });
  const legend = [...panel.legend, [panel.route ? "outage" : "no map", "#000"], [`${short(panel.width_km)} km wide`, "#0000"]];
  legend.forEach(([label, colour], i) => {
    square(side + 30, 24 + 36 * i, 22, colour);
    Object.assign(pen, { fillStyle: "#1c2530" }).fillText(label, side + 50, 25 + 36 * i);
  });
}

function table(panel, box) {
  box.replaceChildren();
  const grid = element(box, "table");
  const head = element(grid, "tr");
  for (const column of panel.columns) element(head, "th", column);
  for (const row of panel.rows) {
    const line = element(grid, "tr");
    for (const column of panel.columns) element(line, "td", short(row[column]) ?? "–", (column === "passed" && !row[column]) || row[column] === "failed" ? "failed" : "");
  }
}

function grid(panel, box) {
  const MARKS = { failed: "✗", "not-checked": "–", passed: "✓" };
  box.replaceChildren();
  const cells = element(box, "table");
  const head = element(cells, "tr");
  for (const column of ["", ...panel.columns]) element(element(head, "th"), "span", column);
  for (const row of panel.rows) {
    const line = element(cells, "tr");
    const link = (cell, text, title) => Object.assign(element(cell, "a", text), { href: `./${encodeURIComponent(row.name)}/report.html`, title });
    link(element(line, "td"), row.name, "");
    row.cells.forEach(({ outcome, why }, i) => {
      const cell = element(line, "td", undefined, outcome ?? "");
      if (outcome) link(cell, MARKS[outcome], `${panel.columns[i]}: ${why || outcome.replace("-", " ")}`);
    });
  }
  element(box, "p", "✗ failed   – not checked: the device leaves it out   ✓ passed");
}

function draw(panel, box) {
  const plot = { chart, sky, bars, heat }[panel.kind];
  if (plot) {
    const instance = echarts.getInstanceByDom(box) ?? echarts.init(box);
    instance.resize();
    instance.setOption({ animation: false, color: PALETTE, ...plot(panel, box) }, true);
  } else if (panel.text === undefined) {
    ({ orbits, table, grid, map })[panel.kind](panel, box);
  } else {
    box.textContent = panel.text;
  }
}

function render(model) {
  const [header, main, footer] = ["header", "main", "footer"].map((tag) => document.querySelector(tag));
  header.replaceChildren();
  element(header, "h1", model.title);
  element(header, "p", model.subtitle);
  for (const text of model.alerts) element(header, "div", text, "alert");
  const facts = element(header, "div", undefined, "facts");
  for (const { label, value } of model.facts) {
    const fact = element(facts, "div");
    element(fact, "small", label);
    element(fact, "b", value);
  }
  footer.textContent = model.footer;
  const layout = model.panels.map((panel) => panel.title).join();
  if (main.dataset.layout !== layout) {
    main.dataset.layout = layout;
    main.querySelectorAll(".plot").forEach((box) => echarts.dispose(box));
    main.replaceChildren();
    for (const panel of model.panels) {
      const section = element(main, "section", undefined, panel.kind + (panel.narrow ? " narrow" : ""));
      element(section, "h2", panel.title);
      element(section, panel.text === undefined ? "div" : "p", undefined, panel.text === undefined && !["table", "grid"].includes(panel.kind) ? "plot" : "");
    }
  }
  window.onresize = () => model.panels.forEach((panel, i) => draw(panel, main.children[i].lastChild));
  window.onresize();
}

render(JSON.parse(document.getElementById("model").textContent));
