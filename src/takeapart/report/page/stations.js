// A sheet for each station of a line. Each is printed on a page of its own.

// A long sheet is printed smaller, as far as it stays legible.
const ZOOMS = [1, 0.9, 0.8, 0.7, 0.6, 0.5];
// At full size: the lines of text that a page holds, and the characters of a line of a part and of a note.
const [LINES_ON_PAPER, PART_LINE, NOTE_LINE] = [36, 20, 24];

function zoomOnPaper(steps) {
  const linesOf = ({ part, removal, delay }, zoom) => {
    const name = (partName(part).length + part.id.length + 8) / PART_LINE;
    const note = ((removal.note ?? "").length + (delay ? 2 * NOTE_LINE : 0)) / NOTE_LINE;
    return Math.ceil(zoom * Math.max(name, note)) + 0.35;
  };
  const fits = (zoom) => zoom * steps.reduce((sum, step) => sum + linesOf(step, zoom), 0) <= LINES_ON_PAPER;
  return ZOOMS.find(fits) ?? ZOOMS.at(-1);
}

function stationFacts(plan, { workers, load, margin, idleTime, steps }) {
  const room = asLoad(workers * plan.cycleTime);
  const tools = [...new Set(steps.map((step) => step.removal.tool).filter(Boolean))];
  return [
    workers > 1 && `${workers} workers side by side take units in turn, and each has ${room} for one.`,
    `Load ${asLoad(load)} of ${room}${margin ? `, with a margin of ${asLoad(margin)}` : ""}.`,
    idleTime && `Idle ${asLoad(idleTime)}.`,
    tools.length && `Tools: ${tools.join(", ")}.`,
  ].filter(Boolean);
}

function stationSheet(plan, station, count) {
  const { number: place, steps, returnTime } = station;
  const product = content.name ? `${content.name}: ` : "";
  const way = returnTime && `Then change back to ${nameOf(steps[0].index)}, for the next unit: ${asLoad(returnTime)}.`;
  return html(
    "article",
    { class: "station-sheet", "data-sheet": place, style: `--zoom: ${zoomOnPaper(steps)}` },
    html("p", { class: "kicker on-paper" }, `${product}a cycle time of ${asLoad(plan.cycleTime)}`),
    html("h3", {}, `Station ${place}`, html("small", {}, ` of ${number(count)}`)),
    html("p", {}, stationFacts(plan, station).join(" ")),
    steps.length ? stepTable(steps, asLoad) : html("p", {}, "There is no step here. Pass the unit on."),
    way ? html("p", { class: "return" }, way) : null,
  );
}

function showStationSheets(plan, stations) {
  const sheets = stations.map((station) => stationSheet(plan, station, stations.length));
  fill(byId("steps"), plan.sequence.length ? sheets : [html("p", {}, "Remove nothing.")]);
}
