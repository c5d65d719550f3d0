// One worker or a line, and what is asked of the line.

let lineFields = [];

function lineFieldsOf(product) {
  const field = (key, label, blank, value = () => state.line[key]) => ({
    id: key.replace("_", "-"),
    key,
    label,
    blank,
    value,
  });
  const percent = () => state.line.confidence && 100 * state.line.confidence;
  return [
    field("cycle_time", headed("Cycle time", product.timeUnit)),
    product.unitsPerHour && field("shift_units", "Or units a shift"),
    product.unitsPerHour && field("shift_hours", "Hours a shift"),
    field("stations", "Stations", "any"),
    field("confidence", "Confidence (%)", "none", percent),
  ].filter(Boolean);
}

function lineHint({ applies, cycle, cycle_time: given, stations, shift_units: units, confidence }) {
  if (!applies && units) return "Give the hours of the shift too.";
  if (!applies) return "Give a cycle time, a shift or a number of stations.";
  const hints = [
    cycle && !given && `That shift is a cycle time of ${asLoad(cycle)}.`,
    cycle && stations && `At most ${counted(stations, "station")}.`,
    confidence && !state.file.product.hasSpreads && "No time has a spread yet, so the confidence adds no margin.",
  ];
  return hints.filter(Boolean).join(" ");
}

function showAskLine() {
  const { line, file } = state;
  if (changed("line-fields", file.product.timeUnit, file.work.name)) {
    lineFields = lineFieldsOf(file.product);
    refill(byId("line-fields"), lineFields.map(numberField));
  }
  if (!inStep()) return;
  lineFields.forEach(showField);
  byId("for-worker").checked = !line.on;
  byId("for-line").checked = line.on;
  byId("of-line").hidden = !line.on;
  byId("parallel").checked = line.parallel;
  byId("parallel").parentNode.hidden = !line.cycle;
  byId("line-hint").textContent = lineHint(line);
  byId("line-hint").classList.toggle("wanted", !line.applies);
}

function planFor(line) {
  if (state.bench.kind === "walk" || mayLeaveUnit()) send("line", { key: "on", value: line });
  else showAskLine();
}

byId("for-worker").onchange = () => planFor(false);
byId("for-line").onchange = () => planFor(true);
byId("parallel").onchange = ({ target }) => send("line", { key: "parallel", value: target.checked });
