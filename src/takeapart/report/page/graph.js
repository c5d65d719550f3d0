// The precedence graph, from the top down. Returns a function that marks the parts of a plan.
// A small product gets named boxes and all its links. In a large one they would be a blur, so each part is a small
// mark within the band of its level, and only the links of the part pointed at are drawn.

const MOST_BOXES = 120;
const BOXES = { width: 146, height: 38, across: 156, down: 66, gap: 0, margin: 2, lanes: 30 };
const MARKS = { width: 11, height: 11, across: 15, down: 15, gap: 4, margin: 26, lanes: 0 };

const linksOf = (parts) =>
  parts.flatMap((part, to) => [
    ...part.after.map((from) => ({ from, to, any: false })),
    ...part.groups.flatMap((group) => group.map((from) => ({ from, to, any: true }))),
    ...part.by_way.map((from) => ({ from, to, any: true })),
  ]);

// Row by row, each part goes as near as it can to the middle of what leads to it. Links that pass a row of boxes
// get a lane between them, one for each part that they come from, so that none runs behind a box.
function layOut(links, size, width) {
  const room = width - size.margin;
  const slots = Math.max(2, Math.floor((room - size.lanes) / size.across));
  const [levels, places, bands, into, open] = [[], [], [], content.parts.map(() => []), new Map()];
  content.parts.forEach((part, index) => (levels[part.level] ||= []).push(index));
  for (const { from, to } of links) into[to].push(from);
  const waiting = content.parts.map(() => 0);
  for (const { from, to } of links) waiting[from] += content.parts[from].level < content.parts[to].level;
  const wishOf = (index) => {
    const above = into[index].filter((from) => open.has(from));
    return above.length ? above.reduce((sum, from) => sum + open.get(from), 0) / above.length : room / 2;
  };
  let top = 4;
  for (const level of levels) {
    level.sort((one, other) => wishOf(one) - wishOf(other));
    const rows = Math.ceil(level.length / slots);
    bands.push({ top, height: rows * size.down });
    for (let row = 0; row < rows; row++, top += size.down) {
      const members = level.filter((_, at) => at % rows === row);
      const items = members.map((index) => ({ index, wish: wishOf(index), width: size.across }));
      for (const from of members.flatMap((index) => into[index])) waiting[from] -= open.has(from);
      const passing = size.lanes ? [...open.keys()].filter((from) => waiting[from] > 0) : [];
      const lane = Math.max(0, Math.min(12, (room - members.length * size.across) / passing.length));
      items.push(...passing.map((from) => ({ from, wish: open.get(from), width: lane })));
      for (const { index, from, x } of spread(items, room)) {
        open.set(index ?? from, x);
        if (index === undefined) places[from].lanes.push({ x: size.margin + x, y: top });
        else places[index] = { x: size.margin + x, y: top, lanes: [] };
      }
    }
    top += size.gap;
  }
  return { places, bands, height: top - size.down + size.height + 8 };
}

// Gives each item the `x` nearest to its wish at which none overlap: neighbours that would collide move as a block.
function spread(items, room) {
  const blocks = [];
  let taken = 0;
  for (const item of items.sort((one, other) => one.wish - other.wish)) {
    item.x = taken + item.width / 2;
    taken += item.width;
    const block = { sum: item.wish - item.x, count: 1 };
    while (blocks.length && blocks.at(-1).sum / blocks.at(-1).count > block.sum / block.count) {
      const { sum, count } = blocks.pop();
      [block.sum, block.count] = [block.sum + sum, block.count + count];
    }
    blocks.push(block);
  }
  const shifts = blocks.flatMap(({ sum, count }) => Array(count).fill(sum / count));
  return items.map((item, at) => ({ ...item, x: item.x + Math.max(0, Math.min(shifts[at], room - taken)) }));
}

function course(from, to, size) {
  const bend = Math.max(size.down - size.height, 10) * 0.6;
  let [path, x, y] = [`M${from.x} ${from.y + size.height}`, from.x, from.y + size.height];
  for (const stop of [...from.lanes.filter((lane) => lane.y < to.y), to]) {
    path += `C${x} ${y + bend} ${stop.x} ${stop.y - bend} ${stop.x} ${stop.y}`;
    [x, y] = [stop.x, stop.y + size.height];
    if (stop !== to) path += `V${y}`;
  }
  return path;
}

// A required part has pointed ends, and a stuck one is crossed out.
function partShape({ width, height }, { required, stuck }) {
  const [side, tip] = [width / 2, required ? Math.min(9, width / 2) : 0];
  const outline = `M${tip - side} 0H${side - tip}L${side} ${height / 2}L${side - tip} ${height}H${tip - side}`;
  const span = Math.min(height, 11);
  const cross = `M${side - span} 0l${span} ${span}m0 ${-span}l${-span} ${span}`;
  return [
    svg("path", { class: "shape", d: `${outline}L${-side} ${height / 2}Z` }),
    stuck ? svg("path", { class: "cross", d: cross }) : null,
  ];
}

function drawLegend(links) {
  const key = (text, mark) => html("span", {}, svg("svg", {}, mark), text);
  const node = (kind, part) =>
    svg("g", { class: `node ${kind}`, transform: "translate(13 2)" }, ...partShape({ width: 14, height: 14 }, part));
  const line = (kind) => svg("path", { class: `edge ${kind}`, d: "M0 9H26" });
  const keys = [key("removed", node("removed", {})), key("required", node("removed required", { required: true }))];
  keys.push(key("left in", node("", {})));
  if (content.parts.some((part) => part.stuck)) keys.push(key("stuck", node("", { stuck: true })));
  keys.push(key("needs the part above", line("")));
  const dashed = [
    content.parts.some((part) => part.groups.length) && "needs any one of them",
    content.parts.some((part) => part.by_way.length) && "needs it for some ways",
  ];
  if (links.some((link) => link.any)) keys.push(key(dashed.filter(Boolean).join(", or "), line("any")));
  fill(byId("legend"), keys);
}

function drawGraph() {
  const graph = byId("graph");
  const named = content.parts.length <= MOST_BOXES;
  const size = named ? BOXES : MARKS;
  const links = linksOf(content.parts);
  drawLegend(links);
  const { places, bands, height } = layOut(links, size, graph.clientWidth);
  const edges = (some, kind) =>
    [false, true].map((any) => {
      const own = some.filter((link) => link.any === any);
      const curves = own.map(({ from, to }) => course(places[from], places[to], size));
      return svg("path", { class: `edge ${kind} ${any ? "any" : ""}`, d: curves.join("") });
    });
  const nodes = content.parts.map((part, index) => {
    const place = { transform: `translate(${places[index].x} ${places[index].y})` };
    const node = svg("g", { class: `node ${part.required ? "required" : ""}`, ...place }, ...partShape(size, part));
    node.onpointerenter = node.onclick = () => pointAt(index);
    if (named) node.append(svg("text", { "text-anchor": "middle" }));
    return node;
  });
  const stripes = bands.flatMap((band, level) => [
    svg("rect", { class: "band", y: band.top - 3, width: "100%", height: band.height + 2 }),
    svg("text", { x: size.margin - 5, y: band.top + 10, "text-anchor": "end" }, level + 1),
  ]);
  const lit = svg("g", {});
  graph.style.height = `${height}px`;
  fill(graph, [...(named ? edges(links, "") : stripes), ...(named ? [lit, ...nodes] : [...nodes, lit])]);

  let stepOf = new Map();
  function pointAt(index) {
    const own = links.filter((link) => link.from === index || link.to === index);
    const near = new Set([index, ...own.flatMap((link) => [link.from, link.to])]);
    nodes.forEach((node, at) => node.classList.toggle("lit", near.has(at)));
    fill(lit, edges(own, "lit"));
    const part = content.parts[index];
    const needs = [listed(part.after), ...part.groups.map((group) => listed(group, " or "))].filter(Boolean);
    const opens = own.filter((link) => link.from === index).map((link) => link.to);
    const state = stepOf.has(index) ? `step ${stepOf.get(index)}` : part.stuck ? "stuck" : "left in";
    const facts = [`: ${state}${part.required ? ", required" : ""}.`];
    if (needs.length) facts.push(`After ${needs.join("; ")}.`);
    if (part.by_way.length) facts.push(`By some ways, after ${listed(part.by_way)}.`);
    if (opens.length) facts.push(`Before ${listed(opens)}.`);
    fill(byId("part-details"), [html("strong", {}, nameOf(index)), facts.join(" ")]);
  }
  return (steps) => {
    stepOf = new Map(steps.map((step) => [step.index, step.place + 1]));
    lit.replaceChildren();
    const reading = named ? "Numbers are steps." : "Each mark is a part, and each band a level of the product.";
    byId("part-details").textContent = `${reading} Point at a part to see what it needs and what it opens.`;
    nodes.forEach((node, index) => {
      node.classList.toggle("removed", stepOf.has(index));
      node.classList.remove("lit");
      if (!named) return;
      const lines = twoLines((stepOf.has(index) ? `${stepOf.get(index)}. ` : "") + nameOf(index), size.width - 18);
      const first = size.height / 2 + 4 - 7 * (lines.length - 1);
      fill(node.lastChild, lines.map((line, at) => svg("tspan", { x: 0, y: first + 14 * at }, line)));
    });
  };
}
