// The buttons and keys of the bench, and its stopwatch. No press may record what the user did not mean.

// No step is done in less, so a second click this soon, in milliseconds, is the rest of a double click or a bounce.
const BOUNCE = 500;
const WATCH_EVERY = 200;

// A step that is being walked through for its time cannot be done before its time runs.
const awaitsStart = () => state.bench.kind === "walk" && Boolean(state.bench.step) && !state.bench.watch.hasRun;

function allowBenchButtons() {
  const { bench, log, file } = state;
  const { step, watch } = bench;
  for (const id of ["stuck", "missing", "pause"]) allow(byId(id), Boolean(step));
  allow(byId("done"), Boolean(step) && !awaitsStart());
  allow(byId("way-stuck"), Boolean(step?.way));
  for (const id of ["undo", "restart"]) allow(byId(id), log.length > 0);
  // For the whole product, so that no button moves under a finger from one step to the next.
  byId("way-stuck").hidden = bench.kind === "station" || !file.product.parts.some((part) => part.ways.length);
  byId("restart").classList.toggle("primary", bench.known && !step && log.length > 0);
  byId("pause").classList.toggle("primary", awaitsStart());
  byId("pause-word").textContent = watch.mode === "running" ? "Pause" : watch.hasRun ? "Go on" : "Start";
  showWatch();
}

function showWatch() {
  if (!state.bench || byId("view-bench").hidden) return;
  const { mode, seconds, hasRun } = state.bench.watch;
  const ticking = mode === "running" && hasRun;
  const whole = Math.floor(seconds + (ticking ? (performance.now() - state.heardAt) / 1000 : 0));
  byId("watch").textContent = `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
  byId("watch").className = ticking ? "" : "still";
}

// A second press before the next step is on show would be about a step that nobody has seen.
function record(event, wholePart) {
  const { step, id } = state.bench.step;
  if (inStep()) send("record", { event, step, name: wholePart ? id : step });
}

const mayLeaveUnit = () =>
  !state.bench.step || !state.log.length || confirm("The unit at the bench is not finished. Leave it?");

function walkThroughList(on) {
  if (mayLeaveUnit()) send("walk", { on });
}

// A click by key has no `detail`.
function onBenchPress(id, action) {
  let lastClick = -Infinity;
  onPress(byId(id), ({ detail, timeStamp }) => {
    if (detail && timeStamp - lastClick < BOUNCE) return;
    if (detail) lastClick = timeStamp;
    // The system's own double click may be slower. Clicks that go on at that pace are meant, though.
    if (detail !== 2) action();
  });
}

onBenchPress("done", () => record("done", false));
onBenchPress("way-stuck", () => record("stuck", false));
onBenchPress("stuck", () => record("stuck", true));
onBenchPress("missing", () => record("missing", true));
onBenchPress("undo", () => inStep() && send("undo", { kept: state.log.length - 1 }));
onBenchPress("pause", () => inStep() && send("watch", { on: state.bench.watch.mode !== "running" }));
onBenchPress("restart", () => mayLeaveUnit() && send("next-unit"));
onBenchPress("walk", () => walkThroughList(state.bench.kind !== "walk"));

// Enter and Space mean Done. They press another button only if Tab has just led to it, so none keeps the focus.
const atBench = () => !byId("view-bench").hidden;
addEventListener("mousedown", (event) => atBench() && event.target.closest("a, button") && event.preventDefault());
addEventListener("click", (event) => atBench() && event.target.closest("a, button") && focusView());
addEventListener("keydown", (event) => {
  if (!atBench() || !isShortcut(event)) return;
  const entering = ["Enter", " "].includes(event.key) && !event.target.matches("a, button");
  const key = entering ? (awaitsStart() ? "P" : "D") : event.key.toUpperCase();
  const buttons = [...byId("view-bench").querySelectorAll("[aria-keyshortcuts]:not([hidden])")];
  const button = buttons.find((each) => each.getAttribute("aria-keyshortcuts") === key);
  if (!button) return;
  event.preventDefault();
  if (!event.repeat) button.click();
});
setInterval(showWatch, WATCH_EVERY);
