// Saved work, and what the page has to say about it.

const whenSaved = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function showNotes() {
  byId("notes").hidden = !state.notes.length;
  if (changed("notes", state.notes)) byId("notes-text").textContent = state.notes.join("\n");
  byId("unsaved").textContent = state.unsaved;
  byId("unsaved").hidden = !state.unsaved;
}

async function showRecent(view) {
  if (!inStep() || !changed("recent", state.fileKey, view) || view !== "file") return;
  const panel = await fetchPanel("recent");
  if (!panel) return;
  byId("recent").hidden = !panel.pieces.length;
  fill(byId("recent-list"), panel.pieces.map(recentItem));
}

function recentItem({ key, name, folder, saved, isLine, fixed, unit, steps, open }) {
  const facts = [
    open ? "open now" : whenSaved.format(1000 * saved),
    isLine && "a line",
    fixed && counted(fixed, "fixed step"),
    unit > 1 && `unit ${number(unit)}`,
    steps && `${counted(steps, "step")} at the bench`,
    folder,
  ];
  const resume = html("button", { class: "resume" }, html("bdi", {}, name));
  resume.onclick = () => goOn(send("resume", { key }), steps ? "bench" : "plan");
  const remove = html("button", { "aria-label": `Delete the work on ${name}` }, "Delete");
  remove.onclick = async () => {
    if (!confirm(`Delete the work on ${name}, with its measured times? Your own file is not touched.`)) return;
    await send("delete", { key });
    drawnFrom.delete("recent");
    showRecent(currentView());
  };
  return html("li", {}, resume, html("span", { class: "hint" }, facts.filter(Boolean).join(" · ")), remove);
}

byId("dismiss").onclick = () => send("dismiss");
byId("start-afresh").onclick = () => send("start-afresh");
