// Moving a step to another station: by dragging it in the chart of loads, or with the menus under the chart.

// A pointer that travels less than this, in pixels, has tapped.
const DRAG_FROM = 6;

let drag = null;

const shownLine = () => (state.front?.content?.line && content.line ? plans[selected] : null);
const mayMove = () => inStep() && !state.move && !state.failure.length;
const shownSteps = () => stepsOf(shownLine());

// A line with a set number of stations cannot have another.
const furtherStation = (line) =>
  state.line.stations && line.layout.length >= state.line.stations ? null : line.layout.length + 1;

// What comes of it is said above the chart, and is kept in sight until the user turns to something else.
function moveStep(part, station) {
  if (!mayMove()) return;
  byId("answer").classList.add("moved");
  send("move", { part, station });
}

function showMoving() {
  const line = shownLine();
  const { move, refusal } = state;
  byId("moving").hidden = !line?.sequence.length;
  byId("move-refusal").hidden = !refusal;
  if (refusal && changed("move-refusal", refusal)) {
    const [part, station] = [labelOf(refusal.part), `station ${refusal.station}`];
    const what = refusal.certain ? `${part} cannot go to ${station}.` : `No line was found with ${part} at ${station}.`;
    const why = refusal.reasons.map(asSentence).join(" ");
    fill(byId("move-refusal"), [html("strong", {}, what), ` ${why} Nothing was changed.`]);
  }
  byId("loads").classList.toggle("trying", Boolean(move));
  if (!line) return;
  if (changed("moving", state.frontKey, line.row)) {
    const before = byId("move-part").value;
    const steps = shownSteps().map((step) => option(step.part.id, `${step.station}: ${nameOf(step.index)}`));
    const stations = line.layout.map((_, at) => option(at + 1, `station ${at + 1}`));
    if (furtherStation(line)) stations.push(option(furtherStation(line), "a further station"));
    fill(byId("move-part"), [option("", "Choose a step…"), ...steps]);
    fill(byId("move-station"), stations);
    chooseStep(steps.some((each) => each.value === before) ? before : "");
  }
  const part = byId("move-part").value;
  allow(byId("move"), part !== "" && mayMove());
  allow(byId("free"), Object.hasOwn(state.line.fixed, part));
  const isFixed = shownSteps().some((step) => step.part.id === part && step.removal.fixedStation !== null);
  const byList = isFixed && !Object.hasOwn(state.line.fixed, part);
  byId("free").title = byList ? "Your list fixes it here, so free it there" : "The solver may place it again";
}

function chooseStep(part) {
  byId("move-part").value = part;
  byId("move-station").value = shownSteps().find((step) => step.part.id === part)?.station ?? 1;
  markChosenStep();
}

function markChosenStep() {
  for (const block of byId("loads").querySelectorAll("[data-part]")) {
    block.classList.toggle("picked", block.dataset.part === byId("move-part").value);
  }
}

const dropTargetAt = ({ clientX, clientY }) =>
  document.elementFromPoint(clientX, clientY)?.closest("#loads-section [data-station]");

function beginDrag() {
  drag.label = html("div", { id: "dragged", dir: "auto" }, labelOf(drag.part));
  document.body.append(drag.label);
  byId("further").dataset.station = furtherStation(shownLine());
  byId("further").hidden = !furtherStation(shownLine());
}

function endDrag() {
  drag?.label?.remove();
  drag?.target?.classList.remove("target");
  byId("further").hidden = true;
  drag = null;
}

byId("loads").addEventListener("pointerdown", (event) => {
  const block = event.target.closest("[data-part]");
  if (!block || event.button || !event.isPrimary) return;
  event.preventDefault();
  // The block itself may be drawn anew while it is held.
  byId("loads").setPointerCapture(event.pointerId);
  const from = block.closest("[data-station]").dataset.station;
  drag = { part: block.dataset.part, from, x: event.clientX, y: event.clientY };
  chooseStep(drag.part);
  showMoving();
});
byId("loads").addEventListener("pointermove", (event) => {
  if (!drag || (!drag.label && Math.hypot(event.clientX - drag.x, event.clientY - drag.y) < DRAG_FROM)) return;
  if (!drag.label) beginDrag();
  drag.label.style.translate = `${event.clientX + 12}px ${event.clientY + 12}px`;
  drag.target?.classList.remove("target");
  drag.target = dropTargetAt(event);
  drag.target?.classList.add("target");
});
byId("loads").addEventListener("pointerup", (event) => {
  const station = drag?.label && dropTargetAt(event)?.dataset.station;
  if (station && station !== drag.from) moveStep(drag.part, Number(station));
  endDrag();
});
byId("loads").addEventListener("pointercancel", endDrag);
// Browsers heed touch-action only on the whole chart, and a finger beside the steps should still scroll the page.
byId("loads").addEventListener("touchstart", (event) => drag && event.preventDefault(), { passive: false });
// Esc ends a drag, and then does not stop the run too.
addEventListener(
  "keydown",
  (event) => {
    if (event.key !== "Escape" || !drag) return;
    event.stopImmediatePropagation();
    endDrag();
  },
  { capture: true },
);
addEventListener("loads", markChosenStep);
for (const kind of ["wheel", "pointerdown"]) addEventListener(kind, () => byId("answer").classList.remove("moved"));

byId("loads-legend").after(byId("moving"));
byId("loads-title").before(byId("further"));
byId("move-part").onchange = ({ target }) => {
  chooseStep(target.value);
  showMoving();
};
onPress(byId("move"), () => moveStep(byId("move-part").value, Number(byId("move-station").value)));
onPress(byId("free"), () => send("free", { part: byId("move-part").value }));
