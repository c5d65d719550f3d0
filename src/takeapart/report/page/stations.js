// A sheet for each station of a line. Each is printed on a page of its own.

// Lines of text that a printed page holds. A longer sheet is printed smaller, as far as it stays legible.
const [LINES_ON_PAPER, SMALLEST_ZOOM] = [36, 0.5];
// About as many characters fit on a line of the column of parts, and of that of notes.
const [PART_LINE, NOTE_LINE] = [24, 32];

function zoomOnPaper(steps) {
  const linesOf = ({ part, removal, delay }) => {
    const note = Math.ceil((removal.note ?? "").length / NOTE_LINE) + (delay ? 2 : 0);
    return Math.max(Math.ceil((partName(part).length + part.id.length) / PART_LINE), note) + 0.5;
  };
  const lines = steps.reduce((sum, step) => sum + linesOf(step), 0);
  return Math.max(SMALLEST_ZOOM, Math.min(1, LINES_ON_PAPER / lines));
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
