// One large step at a time.

const MOST_LOGGED = 6;

function showBench() {
  const { bench, log, file, frontKey, fileKey, chosen, rule, failure } = state;
  showChange(byId("setback"), bench.kind === "worker" ? state.setback : null);
  allowBenchButtons();
  if (!changed("bench", { ...bench, watch: null }, frontKey, fileKey, chosen, rule, log, failure)) return;
  fill(byId("step"), (bench.step ? stepCard(bench) : bench.known ? lastCard(bench) : waitingCard()).filter(Boolean));
  if (bench.known) byId("bench-bar").style.width = `${bench.count ? 100 - (100 * bench.left) / bench.count : 100}%`;
  byId("bench-plan").textContent = bench.known ? aboutRound(bench) : "";
  byId("walk").textContent = bench.kind === "walk" ? "Follow the plan instead" : "Time every step of the list";
  byId("walk").hidden = !file.product.hasTimes;
  showStations(bench);
  showFallen(bench);
  showLists(bench, log);
}

const benchPlan = () => plans[planAtRow(state.chosen)];

function aboutRound({ kind }) {
  if (kind === "walk") return "Every step of the list, in an order that its precedence allows, to be timed.";
  const earns = `This ${kind === "station" ? "line" : "plan"} earns ${inWords(benchPlan())}. ${ruleSentence()}`;
  if (kind === "station") return `${earns} It is not planned again in mid-unit.`;
  return `${earns} Stuck and Missing plan again from here, by the same rule.`;
}

function stepCard({ step, count, left, timeLeft, kind, unit }) {
  const fact = (label, value, change) =>
    value && html("div", {}, html("dt", {}, label), html("dd", {}, value, change ? html("mark", {}, "change") : null));
  const fates = { opened: "To be opened", "sold whole": "Sell whole", unopened: "Leave closed" };
  const remarks = [otherId(step), step.required && "required"];
  if (step.inside !== null) remarks.push(`inside ${labelOf(step.inside)}`);
  const place = [`Unit ${number(unit)}`, `step ${number(count - left + 1)} of ${number(count)}`];
  if (kind !== "walk") place.push(`${asTime(timeLeft)} to go`);
  return [
    html("p", { class: "count" }, place.join(" · ")),
    html("h2", { id: "step-part", dir: "auto" }, step.pieces > 1 ? `${number(step.pieces)} × ` : "", partName(step)),
    html("p", { class: "hint" }, remarks.filter(Boolean).join(" · ")),
    html(
      "dl",
      {},
      fact("Way", step.way),
      fact("Tool", step.tool, step.newTool),
      fact("Direction", step.direction, step.newDirection),
      fact("Planned time", step.time !== null && asTime(step.time)) || null,
      fact("Assembly", fates[step.assembly]),
      fact("Goes to", step.destination),
    ),
    step.note && html("p", { class: "note", dir: "auto" }, step.note),
  ];
}

const notice = (heading, ...text) => [html("h2", { id: "step-part" }, heading), html("p", {}, ...text)];

function lastCard({ kind, count, station, stations }) {
  const done = `${counted(count, "step")} done.`;
  if (kind === "walk") {
    const onward = state.file.product.hasTimes && html("a", { href: "#plan" }, "See the plans");
    return notice("Finished", `${done} Timing more units shows how much the times vary. `, onward || null);
  }
  if (kind === "station" && stations.length) {
    if (station > stations.length) return notice("Choose a station", `This line has no station ${station}.`);
    const ending = count < stations[station - 1] ? "Ended short" : "Finished";
    return stations[station - 1]
      ? notice(`${ending} at station ${station}`, `${done} Start on the next unit, or choose another station.`)
      : notice(`Nothing to do at station ${station}`, "Pass the unit on.");
  }
  if (!count) return notice("Nothing to remove", "The chosen plan leaves the product as it is.");
  const heading = state.setback?.lost.length ? "Ended short of the plan" : "Finished";
  return notice(heading, `${done} By the list, that makes ${inWords(benchPlan())}.`);
}

function waitingCard() {
  if (state.progress) return notice("Planning…", "Press Stop, or Esc, to go on with the best plan so far.");
  const mend = state.log.length ? "Undo the last entry, or change" : "Change";
  return notice("No plan to follow", `The reason is given above. ${mend} the what-ifs under Plan.`);
}

function showStations({ kind, station, stations }) {
  const button = (_, at) => {
    const marks = { id: `station-${at + 1}`, "aria-pressed": at + 1 === station, "aria-label": `Station ${at + 1}` };
    return Object.assign(html("button", marks, at + 1), { onclick: () => send("station", { number: at + 1 }) });
  };
  refill(byId("bench-stations"), kind === "station" && stations.length ? ["Station", ...stations.map(button)] : []);
}

function showFallen({ kind, fallen }) {
  const setbacks = state.log.filter(([event]) => event !== "done");
  byId("fallen").hidden = kind === "worker" || !setbacks.length;
  if (byId("fallen").hidden) return;
  const causes = setbacks.map(([event, name]) => `${labelOf(name)} is ${event}`).join(", and ");
  const outcome = fallen.length
    ? `${counted(fallen.length, "later step")} cannot be taken.`
    : "No later step falls away.";
  const lines = [...new Set(fallen.map(([, station]) => station))].map((station) => {
    const names = fallen.filter((each) => each[1] === station).map(([name]) => name);
    return html("p", {}, station ? `At station ${station}: ` : "", html("bdi", {}, names.map(labelOf).join(", ")), ".");
  });
  fill(byId("fallen"), [html("p", {}, html("strong", {}, `${causes}.`), ` ${outcome}`), ...lines]);
}

function showLists({ coming, count, left }, log) {
  const rest = (count, word) => (count > 0 ? [html("li", { class: "hint" }, `${number(count)} ${word}`)] : []);
  const entry = ([event, name]) => html("li", { class: event }, html("b", {}, event), html("bdi", {}, labelOf(name)));
  const past = [...log.slice(-MOST_LOGGED).reverse().map(entry), ...rest(log.length - MOST_LOGGED, "earlier")];
  fill(byId("log"), log.length ? past : [html("li", { class: "hint" }, "Nothing yet.")]);
  const next = coming.map(([name, tool], at) => {
    const place = html("b", {}, count - left + 2 + at);
    return html("li", {}, place, html("bdi", {}, labelOf(name)), tool && html("small", {}, tool));
  });
  fill(byId("coming"), [...next, ...rest(left - 1 - coming.length, "more")]);
}
