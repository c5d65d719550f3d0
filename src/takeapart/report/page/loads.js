// The chart of loads: a stack for each station, under the line of the cycle time. Patterns tell its blocks apart.
// Workers who stand side by side take units in turn, so their stack is wider, and as high as the load of each.

// Widths of one worker's column. A long line is folded into rows, and a very long one gets narrow columns.
const [WIDEST_COLUMN, NAMED_COLUMN, NARROW_COLUMN] = [230, 46, 13];
const MOST_NAMED_ROWS = 5;
// A station with more workers grows no wider.
const MOST_COLUMNS = 3;
const [ABOVE_STACK, BELOW_STACK] = [22, 40];

const BLOCK_NAMES = { work: "step", changeover: "changeover", delay: "delay", margin: "margin", idle: "idle" };

const columnsOf = (station) => Math.min(station.workers, MOST_COLUMNS);

// From the bottom up. A block that is no step is left out where it takes no time.
function blocksOf(station) {
  const blocks = station.steps.flatMap((step) => [
    { kind: "changeover", time: step.changeover, words: `Changeover to ${nameOf(step.index)}` },
    { kind: "delay", time: step.delay, words: `Delay while ${listed(step.delayedBy)} is in` },
    { kind: "work", time: step.work, words: `${step.place + 1}. ${stepName(step)}`, step },
  ]);
  blocks.push(
    { kind: "changeover", time: station.returnTime, words: "Changeover back to the first step" },
    { kind: "margin", time: station.margin, words: "Margin for times that vary" },
    { kind: "idle", time: station.idleTime, words: "Idle" },
  );
  return blocks.filter((block) => block.step || block.time > 0);
}

// Rows of stations that are about equally long, and the width of a column.
function foldedRows(stations, room) {
  const total = stations.reduce((sum, station) => sum + columnsOf(station), 0);
  const fitting = (width) => Math.max(Math.floor(room / width), MOST_COLUMNS);
  const most = fitting(total <= MOST_NAMED_ROWS * fitting(NAMED_COLUMN) ? NAMED_COLUMN : NARROW_COLUMN);
  const even = Math.ceil(total / Math.ceil(total / most));
  const [rows, lengths] = [[], []];
  for (const station of stations) {
    if (!rows.length || lengths.at(-1) >= even || lengths.at(-1) + columnsOf(station) > most) {
      rows.push([]);
      lengths.push(0);
    }
    rows.at(-1).push(station);
    lengths[rows.length - 1] += columnsOf(station);
  }
  return { rows, column: Math.min(WIDEST_COLUMN, room / Math.max(...lengths)) };
}

// A single row grows with the steps of a station, so that more of them can be named. It is as high for every line of
// the front, so that they can be compared.
function stackHeight(rows, column) {
  if (rows.length > 1) return column < NAMED_COLUMN ? 90 : 160;
  const mostSteps = Math.max(0, ...plans.at(-1).layout.map(([count]) => count));
  return Math.min(560, Math.max(320, 22 * mostSteps));
}

const firstThatFits = (texts, width) => texts.find((text) => widthOf(text) <= width) ?? "";
const centred = (x, y, text, kind = "") => svg("text", { class: kind, x, y, "text-anchor": "middle" }, text);
const pinAt = (x, y) =>
  svg("path", { class: "pin", d: `M${x - 3} ${y - 5}h6v1h-1v3l2 2h-3.5v4h-1v-4h-3.5l2-2v-3h-1Z` });

// The name with the time where there is room, then the name alone, and at the least the step's number.
function stepLabel(step, { x, y, width, height }, pinned) {
  const room = width - (pinned && height < 70 ? 26 : 6); // in a low block, the pin stands beside the name
  const most = Math.floor((height - 1) / 13);
  const name = nameOf(step.index);
  const wraps = most > 1 && widthOf(name.split(" ")[0]) <= room;
  let lines = wraps ? twoLines(name, room) : [shortened(name, room)];
  if (width < NAMED_COLUMN - 10 || !lines[0]) lines = [firstThatFits([String(step.place + 1)], width)];
  else if (width > NAMED_COLUMN + 10) lines.push(firstThatFits([asLoad(step.work)], room));
  lines = lines.slice(0, most);
  const top = y + height / 2 + 4 - 6.5 * (lines.length - 1);
  return lines.map((line, at) => centred(x + width / 2, top + 13 * at, line));
}

function drawBlock({ kind, time, words, step }, box) {
  const pinned = step?.removal.fixedStation != null;
  const title = svg("title", {}, `${words}: ${asLoad(time)}${pinned ? ", fixed at this station" : ""}`);
  if (!step) return svg("rect", { class: kind, ...box }, title);
  const rect = svg("rect", { class: kind, ...box, height: Math.max(box.height, 2) });
  const pin = pinned ? pinAt(box.x + Math.min(8, box.width / 2), box.y + Math.min(8, box.height / 2)) : null;
  const marks = { class: pinned ? "step fixed" : "step", "data-part": step.part.id };
  return svg("g", marks, title, rect, ...stepLabel(step, box, pinned), pin);
}

// Under the stack: the station's number, and a figure for each worker where there are several.
function stationLabel({ number: place, workers }, middle, y, width) {
  const sparse = width < widthOf(String(place)) + 4 && place % 5;
  const name = sparse ? "" : firstThatFits([`Station ${place}`], width - 12) || String(place);
  const marks = [centred(middle, y + 16, name, "name")];
  if (workers === 1) return marks;
  const words = firstThatFits([`${workers} workers`, `×${workers}`], width - 4);
  const figures = 9 * workers + widthOf(words) + 8 < width ? workers : 0;
  const left = middle - (9 * figures + widthOf(words)) / 2;
  for (let at = 0; at < figures; at++) {
    const outline = `M${left + 9 * at - 2} ${y + 31}v-3a3.5 3 0 0 1 7 0v3Zm3.5-6.5a2.2 2.2 0 1 1 .01 0Z`;
    marks.push(svg("path", { class: "worker", d: outline }));
  }
  return [...marks, svg("text", { x: left + 9 * figures + 1, y: y + 31 }, words)];
}

function drawStation(station, plan, { x, y, width, height }) {
  const gap = Math.min(7, (0.08 * width) / columnsOf(station));
  const scale = plan.cycleTime && height / (plan.cycleTime * station.workers);
  let top = y + height;
  const blocks = blocksOf(station).map((block) => {
    top -= block.time * scale;
    return drawBlock(block, { x: x + gap, y: top, width: width - 2 * gap, height: block.time * scale });
  });
  const [load, limits] = [asLoad(station.load), station.number === plan.bottleneck];
  const figures = [load, ...(station.load >= 10 ? [1, 0] : [2]).map((places) => number(+station.load.toFixed(places)))];
  const shared = station.workers > 1 ? figures.map((figure) => `${figure} ÷ ${station.workers}`) : figures;
  const words = limits ? [`▼ ${shared[0]}, bottleneck`, ...shared.map((figure) => `▼ ${figure}`), "▼"] : shared;
  const whole = { x, y: y - ABOVE_STACK, width, height: height + ABOVE_STACK + BELOW_STACK - 4 };
  return svg(
    "g",
    { class: "station", "data-station": station.number },
    svg("rect", { class: "column", ...whole }, svg("title", {}, `Station ${station.number}: a load of ${load}`)),
    ...blocks,
    centred(x + width / 2, y - 7, firstThatFits(words, limits ? 0.85 * width : width - 10), limits ? "name" : ""),
    ...stationLabel(station, x + width / 2, y + height, width),
  );
}

function drawLoadsLegend(plan, stations) {
  const key = (text, ...marks) => html("span", {}, svg("svg", {}, ...marks), text);
  const swatch = (kind) => svg("rect", { class: kind, x: 1, y: 2, width: 24, height: 14 });
  const kinds = new Set(stations.flatMap(blocksOf).map((block) => block.kind));
  const keys = Object.entries(BLOCK_NAMES).flatMap(([kind, name]) => (kinds.has(kind) ? key(name, swatch(kind)) : []));
  if (stations.some(({ steps }) => steps.some((step) => step.removal.fixedStation != null))) {
    keys.push(key("fixed step", svg("g", { class: "fixed" }, swatch("work"), pinAt(13, 9))));
  }
  keys.push(key(`cycle time, ${asLoad(plan.cycleTime)}`, svg("path", { class: "cycle", d: "M0 9H26" })));
  fill(byId("loads-legend"), stations.length ? keys : []);
}

function drawLoads(plan, stations, width = byId("loads").clientWidth) {
  const levels = plan.cycleTime ? ticks(0, plan.cycleTime, 6) : [0];
  const left = Math.max(...levels.map((level) => widthOf(number(level)))) + 10;
  const { rows, column } = foldedRows(stations, width - left);
  const height = stackHeight(rows, column);
  const pitch = ABOVE_STACK + height + BELOW_STACK;
  const marks = rows.flatMap((row, at) => {
    const top = at * pitch + ABOVE_STACK;
    let right = left;
    const stacks = row.map((station) => {
      const box = { x: right, y: top, width: column * columnsOf(station), height };
      right += box.width;
      return drawStation(station, plan, box);
    });
    const grid = levels.flatMap((level) => {
      const y = top + height * (1 - level / (plan.cycleTime || 1));
      const label = svg("text", { x: left - 6, y: y + 4, "text-anchor": "end" }, number(level));
      return [svg("path", { class: "grid", d: `M${left} ${y}H${right}` }), label];
    });
    return [...grid, ...stacks, svg("path", { class: "cycle", d: `M${left} ${top}H${right}` })];
  });
  if (!stations.length) marks.push(svg("text", { y: 20 }, "Removing nothing takes no stations."));
  fitted(byId("loads"), { viewBox: `0 0 ${width} ${Math.max(rows.length, 1) * pitch}` }, []);
  fill(byId("loads"), marks);
  drawLoadsLegend(plan, stations);
  dispatchEvent(new CustomEvent("loads"));
}
