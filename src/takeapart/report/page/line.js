// How the page shows a line: its figures, what one more station would earn, and its front.

// The width of the chart of loads on paper, at which its text is about 7 pt.
const PAPER_WIDTH = 900;

function showLineFigures(plan) {
  const [hourly, places] = [plan.unitsPerHour !== null, plan.layout.length];
  const sideBySide = plan.stationCount > places && `at ${counted(places, "place")}`;
  const figures = [
    total("stations", "Stations", [number(plan.stationCount), sideBySide]),
    total("cycle-time", "Cycle time", [loadFigure(plan.cycleTime), content.timeUnit]),
    hourly && total("units-per-hour", "Units an hour", [rounded(plan.unitsPerHour)]),
    hourly && moneyTotal("per-line-hour", "Profit per line hour", plan.profitPerLineHour),
    hourly && moneyTotal("per-labour-hour", "Profit per labour hour", plan.profitPerLabourHour),
    plan.efficiency !== null && total("efficiency", "Efficiency", [(100 * plan.efficiency).toFixed(1), "%"]),
    plan.bottleneck && total("bottleneck", "Bottleneck", [`Station ${plan.bottleneck}`]),
  ];
  byId("loads-title").textContent = `The line, with a profit of ${asMoney(plan.profit)} a unit`;
  byId("overrun").textContent = overrunWords(plan);
  fill(byId("line-figures"), figures.filter(Boolean));
}

function overrunWords({ overruns }) {
  if (!overruns) return content.line.spreads ? "Simulate this line to see how often its stations overrun." : "";
  if (!overruns.length) return "";
  const worst = Math.max(...overruns);
  const station = `Station ${overruns.indexOf(worst) + 1} overruns most often: on ${asShare(worst)} of units`;
  return `${worst ? station : "No station overruns"}, if steps vary independently by their spreads.`;
}

function oneMoreStation({ growth, roomToGrow }) {
  if (!roomToGrow) return "Lines with more stations were not asked for.";
  const nothing = content.proven ? "It would earn nothing more." : "No line was found in which it earns more.";
  if (!growth) return nothing;
  const [stations, profit, perHour] = growth;
  const gain = `${asMoney(profit)} more a unit${perHour === null ? "" : `, or ${asMoney(perHour)} an hour`}`;
  const hedge = content.proven ? "" : " Both lines are the best found.";
  return stations === 1 ? `It would earn ${gain}.${hedge}` : `${nothing} ${stations} more would earn ${gain}.`;
}

const LINE = {
  noun: "line",
  sheetTitle: "Station sheets",
  frontHeight: 240,
  totals: (plan) => [
    moneyTotal("profit", "Profit a unit", plan.profit),
    total("time", "Labour a unit", ...timePieces(plan.time)),
  ],
  showWork(plan, steps) {
    const stations = stationsOf(plan, steps);
    showLineFigures(plan);
    drawLoads(plan, stations);
    showStationSheets(plan, stations);
  },
};

// The lines have one cycle time, and differ in their stations.
const LINE_BY_STATIONS = {
  ...LINE,
  frontTitle: "Profit against stations",
  axis: () => ({ label: "Stations", length: content.line.cycleTime, whole: true }),
  ends: ["Fewest", "The line with fewer stations"],
  limit: {
    label: () => "Stations at most",
    read: (text) => (Number.isInteger(typedFigure(text)) ? typedFigure(text) : NaN),
    of: (plan) => plan.stationCount,
    words: (count) => counted(count, "station"),
    rule: "stations",
    unmet: "has so few stations",
  },
  richer: (plan, next) => ({
    title: "One more station",
    sentence: oneMoreStation(plan),
    compared: next?.row === plan.row + 1,
  }),
};

// The lines have the same stations, and differ in their cycle time.
const LINE_BY_CYCLE_TIME = {
  ...LINE,
  frontTitle: "Profit against cycle time",
  axis: () => ({ label: headed("Cycle time", content.timeUnit), length: content.line.stations }),
  ends: ["Fastest", "Next faster line"],
  limit: {
    label: () => headed("Cycle time at most", content.timeUnit),
    read: typedTime,
    of: (plan) => plan.cycleTime,
    words: (time) => `a cycle time of ${asLoad(time)}`,
    rule: "cycle",
    unmet: "is that fast",
  },
  richer: (plan, next) =>
    nextRicher(plan, next, (gain) => `${gain} a unit, in a cycle ${asLoad(next.cycleTime - plan.cycleTime)} longer.`),
};

// Without a width, that of the screen.
function drawLoadsAt(width) {
  if (content?.line && byId("loads").clientWidth) drawLoads(plans[selected], stationsOf(plans[selected]), width);
}
