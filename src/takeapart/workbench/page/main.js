// Which view is on show, and the answer in it.

const VIEWS = ["file", "plan", "bench", "download"];

// The view to go to once the server has done what was asked, unless the file then has problems.
let goOnTo = null;

const rateField = {
  key: "rate",
  value: () => (state.rule.name === "rate" ? state.rule.number * (content.unitsPerHour || 1) : null),
};

function currentView() {
  const asked = location.hash.slice(1);
  return state.file?.product && VIEWS.includes(asked) ? asked : "file";
}

const focusView = () => byId(`view-${currentView()}`).focus({ preventScroll: true });

async function goOn(accepted, view) {
  if (!(await accepted)) return;
  goOnTo = view;
  show();
}

function show() {
  if (state.revision < 0) return;
  if (goOnTo && inStep()) {
    if (state.file) location.hash = state.file.problemCount ? "file" : goOnTo;
    goOnTo = null;
  }
  const [view, product] = [currentView(), state.file?.product];
  for (const each of VIEWS) {
    byId(`view-${each}`).hidden = each !== view;
    byId(`to-${each}`).setAttribute("aria-current", each === view ? "page" : false);
    byId(`to-${each}`).inert = each !== "file" && !product;
  }
  const name = product?.name || state.file?.work.name;
  byId("title").textContent = name ?? "Which parts should come out?";
  document.title = name ? `${name}: takeapart workbench` : "takeapart workbench";
  byId("standing").hidden = view === "file" || (view === "bench" && state.bench.known);
  showStale(view);
  showNotes();
  showFile();
  showRecent(view);
  showCommand();
  if (!product) return;
  // Amounts are worded by the units of `content`, also while there is no front.
  const { timeUnit, currency, unitsPerHour } = product;
  content = Object.assign(content ?? {}, { timeUnit, currency, unitsPerHour });
  showStanding();
  showAsk();
  showAskLine();
  showAnswer();
  showMoving();
  showSimulation();
  showBench();
  showMeasured();
  showDownloads();
}

function showStale(view) {
  const { file } = state;
  byId("stale").hidden = view === "file" || !file.problemCount;
  if (byId("stale").hidden) return;
  const cause = file.held ? "Another program holds the file" : "The file cannot be read as it is now";
  byId("stale-text").textContent = file.work.isOther
    ? `${file.name} cannot be read, so this is still ${file.work.name}.`
    : `${cause}, so this is the last version that could be read.`;
}

function showAnswer() {
  const { front, chosen, remarks, file } = state;
  const hasFront = Boolean(front?.content) && file.product.hasTimes;
  const { untimed } = file.product;
  const leftOut = untimed.length ? [`Left out, as they have no time yet: ${namedParts(untimed)}.`] : [];
  byId("remarks").textContent = [...leftOut, ...remarks].join(" ");
  byId("remarks").hidden = !byId("remarks").textContent || !file.product.hasTimes;
  byId("sections").hidden = !hasFront;
  byId("no-front").hidden = hasFront;
  byId("no-front").textContent = whyNoFront();
  const outdated = Boolean(front?.final) && !isSettled();
  byId("sections").classList.toggle("outdated", outdated);
  byId("change").classList.toggle("outdated", outdated || Boolean(state.move));
  showChange(byId("change"), hasFront && !state.refusal && !state.failure.length ? state.change : null);
  if (!front?.content) return;
  if (changed("front", state.frontKey)) {
    byId("remark").textContent = "";
    byId("line-notices").textContent = front.notices.map(asSentence).join(" ");
    fill(byId("what-ifs"), front.whatIfs.map(([label, value]) => html("span", {}, `${label}: ${value}`)));
    const name = front.content.name || file.work.name;
    showFront({ ...front.content, name, done: state.question.done.length }, chosen, front.earlier);
  }
  // What the user has picked meanwhile stays, until the server has heard of it.
  if (inStep() && (plans[selected].row !== chosen || content.done !== state.question.done.length)) {
    content.done = state.question.done.length;
    select(planAtRow(chosen));
  }
  if (inStep()) showRule();
  draw();
}

function whyNoFront() {
  if (!state.file.product.hasTimes) return "No step has a time yet. Time one unit at the bench, and the plans appear.";
  return state.progress ? "The plans will appear here." : "There is no plan to show. The reason is given above.";
}

function showRule() {
  const { name, number: rate } = state.rule;
  const { profit, time } = plans[selected];
  byId("rule").textContent = ruleSentence() + (name === "rate" ? ` It leaves ${asMoney(profit - rate * time)}.` : "");
  byId("onward").lastElementChild.textContent = `Work through this ${planKind().noun} →`;
  showField(rateField);
}

byId("budgets").after(byId("onward"));
byId("overrun").after(byId("line-notices"));
byId("remark").before(bindField(rateField, byId("rate")));
byId("onward").lastElementChild.onclick = () => state.bench.kind !== "walk" || walkThroughList(false);
byId("quit").onclick = quit;
addEventListener("pick", ({ detail }) => {
  rateField.fault.textContent = "";
  byId("rate").removeAttribute("aria-invalid");
  send("pick", { rule: detail });
});
addEventListener("hashchange", () => {
  show();
  scrollTo(0, 0);
  focusView();
});
// A browser does not put a tab to sleep while it holds a lock, and a workbench that hears from no tab may end.
navigator.locks?.request("open", { mode: "shared" }, () => new Promise(() => {}));
listen();
followAgain();
