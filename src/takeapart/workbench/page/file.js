// The parts list: opening one, and what its reader has to say.

const FOLLOWED = "Keep editing it in your spreadsheet program: it is read again each time you save.";
const ORIGINS = {
  disk: FOLLOWED,
  upload: "This is a copy: drop the file again after an edit. Your corrections and what-ifs stay.",
  example: "To start a list of your own from this example, download it as a product (.xlsx).",
};

// What the page can do about each kind of tip. The others are about fields that are on show already.
const TIP_BUTTONS = {
  times: () => ["Time it at the bench", "It walks you through the steps with a stopwatch.", timeIt],
  cycle_time: ({ value }) => [`Plan a line with a cycle time of ${value}`, "", () => planLine("cycle_time", value)],
  stations: ({ value }) => [`Plan a line of ${counted(+value, "station")}`, "", () => planLine("stations", value)],
};

function showFile() {
  const { file } = state;
  if (!inStep() || !changed("file", state.fileKey)) return;
  byId("reading").hidden = !file;
  byId("opening").classList.toggle("alone", !file);
  byId("choose").classList.toggle("primary", !file);
  byId("choose").textContent = file ? "Choose another file…" : "Choose a file…";
  if (!file) return;
  byId("file-name").textContent = file.name;
  byId("go-on").hidden = file.problemCount > 0;
  byId("go-on").textContent = file.product?.hasTimes ? "See the plans →" : "Time it →";
  byId("go-on").href = file.product?.hasTimes ? "#plan" : "#bench";
  byId("go-back").hidden = !file.work.isOther;
  byId("go-back").textContent = `Back to ${file.work.name}`;
  byId("start-afresh").hidden = file.work.isOther;
  byId("try-again").hidden = !file.unreadable;
  byId("drop-measured").hidden = !file.measured || !file.problemCount;
  byId("file-status").className = file.problemCount ? "status" : "status optimal";
  fill(byId("file-status"), fileStatus(file));
  showOrigin();
  const more = file.problemCount - file.problems.length;
  const problems = file.problems.map((problem) => finding(problem.text, problem));
  fill(byId("problems"), more ? [...problems, html("li", {}, `… and ${number(more)} more.`)] : problems);
  fill(byId("notices"), file.notices.map((text, at) => finding(text, file.noticeAdvice[at])));
  showTable(file);
}

function showOrigin() {
  const { file } = state;
  if (!file) return;
  const origin = isFollowed() ? FOLLOWED : ORIGINS[file.origin];
  byId("file-origin").textContent = file.isResult ? "A saved result, with its product and its what-ifs." : origin;
}

function finding(text, { mends, tips }) {
  const fileKey = state.fileKey;
  const offers = [
    ...mends.map(({ label, gives, number }) => [label, gives, () => send("mend", { file: fileKey, number })]),
    ...tips.filter((tip) => tip.keyword in TIP_BUTTONS).map((tip) => TIP_BUTTONS[tip.keyword](tip)),
  ];
  const offer = ([label, gives, apply]) => {
    const button = html("button", { class: "mend" }, label);
    button.onclick = () => inStep() && apply();
    return html("p", { class: "row" }, button, html("small", {}, gives));
  };
  return html("li", {}, capitalised(text), ...offers.map(offer));
}

const timeIt = () => goOn(send("time-it"), "bench");

function planLine(key, text) {
  send("line", { key: "on", value: true });
  goOn(send("enter", { key, text }), "plan");
}

function fileStatus({ problemCount, product, columns, held, problems }) {
  if (held) return [html("strong", {}, "Another program holds the file."), " It is tried again by itself."];
  if (problemCount) {
    const byHand = columns.length ? "say below what each column holds, or mend the file." : "mend the file.";
    const offered = problems.some(({ mends }) => mends.length);
    const advice = offered ? `Press the button that is right, or ${byHand}` : capitalised(byHand);
    return [html("strong", {}, `${counted(problemCount, "problem")}.`), ` ${advice}`];
  }
  const order = product.linked ? `${number(product.linked)} must wait for another.` : "None has to wait for another.";
  return [html("strong", {}, `${counted(product.parts.length, "part")} read.`), ` ${order}`];
}

// Opening another product ends the work on this one, which matters only if that could not be saved.
const mayLeave = (name) =>
  !state.unsaved || state.file.work.name === name || confirm("Your work could not be saved, and will be lost. Go on?");

// `handle` is the promise of one, where the browser has it.
async function openFile(file, handle) {
  if (!file || !mayLeave(file.name)) return;
  followed = null;
  upload("parts", file);
  location.hash = "#file";
  follow(await handle?.catch(() => null), file);
}

function onChosen(input, use) {
  input.onchange = () => {
    if (input.files.length) use(input.files[0]);
    // So that the same file can be chosen again after an edit.
    input.value = "";
  };
}

onChosen(byId("parts-file"), openFile);
byId("choose").onclick = () => byId("parts-file").click();
byId("go-back").onclick = () => send("go-back");
byId("try-again").onclick = () => send("read-again");
byId("drop-measured").onclick = () => send("plan-as-listed");
for (const button of document.querySelectorAll("[data-example]")) {
  button.onclick = () => mayLeave() && send("example", { name: button.dataset.example });
}
addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.toggle("dropping", event.dataTransfer.types.includes("Files"));
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dropping");
  const item = [...event.dataTransfer.items].find((each) => each.kind === "file");
  openFile(event.dataTransfer.files[0], item?.getAsFileSystemHandle?.());
});
