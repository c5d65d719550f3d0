// Units run through the picked plan, with times that vary.

const simulationKey = () => JSON.stringify([state.frontKey, state.chosen]);

function showSimulation() {
  const plan = state.front?.content && plans[selected];
  byId("simulation").hidden = !plan?.sequence.length;
  byId("buffer").parentNode.hidden = !content.line;
  allow(byId("simulate"), isSettled());
  if (changed("simulation", simulationKey())) fill(byId("simulated"), []);
}

function flowInWords({ interval, interval_range: range, units_per_hour: hourly, units_per_hour_range: hourlyRange }) {
  const between = (ends, worded) => {
    const [low, high] = ends.map(worded);
    return low === high ? "" : ` (95% confidence: ${low} to ${high})`;
  };
  const pace = `One unit every ${asLoad(interval)}`;
  if (hourly === null || !hourlyRange) return [html("strong", {}, pace), `${between(range, asLoad)}.`];
  return [html("strong", {}, `${rounded(hourly)} units an hour`), `${between(hourlyRange, rounded)}. ${pace}.`];
}

function stationShares(simulation) {
  const columns = { working: "Working", blocked: "Blocked", starved: "Starved", overrun: "Units that overrun" };
  const rows = simulation.workers.map((workers, at) => [
    `Station ${at + 1}${workers > 1 ? `, ${workers} workers` : ""}`,
    ...Object.keys(columns).map((key) => asShare(simulation[key][at])),
  ]);
  return figureTable(["", ...Object.values(columns)], rows);
}

function doneWithin({ done_within: times }) {
  const shares = Object.entries(times).map(([share, time]) => `${share}% within ${asTime(time)}`);
  return html("p", {}, `Of all units, ${shares.join(", ")}.`.replace("% within", "% are done within"));
}

async function simulate() {
  const [key, say] = [simulationKey(), (text) => fill(byId("simulated"), [html("p", {}, text)])];
  say("Simulating…");
  const simulation = await fetchPanel("simulation", { buffer: byId("buffer").value }, say);
  if (!simulation || key !== simulationKey()) return;
  const terms = "Blocked is holding a finished unit for which there is no room, and starved is waiting for one.";
  fill(byId("simulated"), [
    html("p", { id: "flow" }, ...flowInWords(simulation)),
    content.line ? stationShares(simulation) : doneWithin(simulation),
    ...simulation.notices.map((text) => html("p", { class: "alert mild" }, capitalised(text))),
    html("p", { class: "hint" }, `From ${counted(simulation.units, "unit")}. ${simulation.assumption}`),
    html("p", { class: "hint" }, content.line ? terms : ""),
  ]);
}

byId("summary").after(byId("simulation"));
onPress(byId("simulate"), simulate);
byId("buffer").onchange = () => byId("simulate").click();
