// The step sheet, and the parts that are left in.

function partCell({ part, index, place, removal }) {
  const tags = [part.name && part.name !== part.id && part.id, part.required && "required"];
  if (content.line && removal.fixedStation !== null) tags.push("fixed here");
  const remarks = [...tags, place < content.done && "done"].filter(Boolean).join(", ");
  return [nameOf(index), remarks && " ", remarks && html("small", {}, remarks)];
}

function noteCell({ removal, delay, delayedBy }) {
  return [removal.note, delay ? html("small", {}, `Slowed ${asTime(delay)} by ${listed(delayedBy, ", ", 3)}`) : null];
}

// A column without `always` is left out where no step has anything in it. `timed` puts a time into words.
const COLUMNS = [
  { head: "", kind: "tick", always: true, cell: () => [] },
  { head: "Step", kind: "order number", always: true, bare: true, cell: (step) => [step.place + 1] },
  { head: "Part", kind: "part", always: true, bare: true, cell: partCell },
  { head: "Qty", kind: "number", always: true, cell: (step) => [number(step.part.pieces)] },
  { head: "Way", cell: (step) => [step.removal.way] },
  { head: "Tool", setting: 0, cell: (step) => [step.removal.tool] },
  { head: "Direction", setting: 1, cell: (step) => [step.removal.direction] },
  { head: "Assembly", cell: (step) => [step.fate] },
  { head: "Destination", cell: (step) => [step.destination] },
  { head: "Note", kind: "note", bare: true, cell: noteCell },
  { head: "Changeover", kind: "number", cell: (step, timed) => [step.changeover ? timed(step.changeover) : ""] },
  { head: "Time", kind: "number", always: true, cell: (step, timed) => [timed(step.work + step.delay)] },
  { head: "Done at", kind: "number", always: true, cell: (step, timed) => [timed(step.end)] },
];

function stepTable(steps, timed) {
  const columns = COLUMNS.filter(({ always, cell }) => always || steps.some((step) => cell(step, timed).some(Boolean)));
  const heads = columns.map(({ head, kind = "" }) => html("th", { class: kind, scope: "col" }, head));
  const rows = steps.map((step, at) => {
    const cells = columns.map(({ head, kind = "", bare, setting, cell }) => {
      const changed = at && step.removal.setting[setting] !== steps[at - 1].removal.setting[setting];
      const marks = { class: changed ? "changed" : kind, ...(bare ? {} : { "data-label": head }) };
      return html("td", marks, ...cell(step, timed));
    });
    return html("tr", { "data-part": step.part.id, class: step.place < content.done ? "done" : "" }, ...cells);
  });
  return html("table", {}, html("thead", {}, html("tr", {}, ...heads)), html("tbody", {}, ...rows));
}

function showLeftIn(plan) {
  // What is inside an assembly that stays closed goes with it, and is not listed.
  const [removed, opened] = [removalsOf(plan), openedBy(plan).add(null)];
  const left = content.parts.flatMap(({ holder, stuck }, index) => {
    if (removed.has(index) || !opened.has(holder)) return [];
    const remarks = [holder !== null && `in ${nameOf(holder)}`, stuck && "stuck"].filter(Boolean).join(", ");
    return [html("li", {}, nameOf(index), remarks && ` (${remarks})`)];
  });
  byId("left-title").textContent = left.length ? `Left in: ${number(left.length)}` : "Nothing is left in.";
  fill(byId("left-in"), left);
}
