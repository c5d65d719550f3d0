// The what-ifs beside the front.

const MARK_WORDS = { require: "required", stuck: "stuck", missing: "missing" };

let numberFields = [];

function fieldsOf(product) {
  const setting = (key, label, usual, blank) => ({
    id: key.replace("_", "-"),
    key,
    label,
    usual,
    blank: blank ?? number(usual),
    value: () => state.question[key] ?? usual,
  });
  const budget = ([name, usual], at) => ({
    id: `budget-${at}`,
    key: "budget",
    name,
    label: `Budget: ${name}`,
    usual,
    blank: "no limit",
    value: () => (Object.hasOwn(state.question.budget, name) ? state.question.budget[name] : usual),
  });
  const timed = (word) => headed(word, product.timeUnit);
  return [
    setting("within", timed("Time allowed"), null, "no limit"),
    ...product.budgets.map(budget),
    product.toolChange !== null && setting("tool_change", timed("Tool change"), product.toolChange),
    product.directionChange !== null && setting("direction_change", timed("Direction change"), product.directionChange),
    setting("time_limit", "Search for up to (s)", product.timeLimit),
  ].filter(Boolean);
}

function partOptions(part) {
  const label = otherId(part) ? `${part.name} (${part.id})` : partName(part);
  const ways = part.ways.map((way) => option(`${part.id}/${way}`, `${partName(part)}, by way of “${way}”`));
  return [option(part.id, label), ...ways];
}

function showAsk() {
  const { question, log, file } = state;
  if (changed("ask", state.fileKey)) {
    numberFields = fieldsOf(file.product);
    refill(byId("ask-fields"), numberFields.map(numberField));
    const before = byId("mark-part").value;
    fill(byId("mark-part"), [option("", "Choose a part…"), ...file.product.parts.flatMap(partOptions)]);
    byId("mark-part").value = before;
    if (!byId("mark-part").value) byId("mark-part").selectedIndex = 0;
    allowMarks();
  }
  if (!inStep()) return;
  numberFields.forEach(showField);
  byId("complete").checked = question.complete;
  const marks = Object.keys(MARK_WORDS).flatMap((mark) => question[mark].map((name) => [mark, name]));
  const fixed = state.line.applies ? Object.entries(state.line.fixed) : [];
  if (changed("marks", marks, fixed, state.fileKey)) {
    fill(byId("marks"), [...marks.map(markTag), ...fixed.map(fixedTag)]);
  }
  const steps = question.done.length;
  byId("under-way").textContent = steps ? `${counted(steps, "step")} done: new plans start from there.` : "";
  const ofBench = state.bench.kind === "worker" ? log.length - steps : 0;
  const asked = marks.length + fixed.length > ofBench || numberFields.some((field) => field.value() !== field.usual);
  allow(byId("clear"), asked || question.complete);
}

function markTag([mark, name]) {
  return tag(labelOf(name), ` is ${MARK_WORDS[mark]}`, () => {
    send("mark", { name, mark: null });
    byId("mark-part").focus();
  });
}

function fixedTag([part, station]) {
  return tag(labelOf(part), ` is fixed at station ${station}`, () => {
    send("free", { part });
    byId("mark-part").focus();
  });
}

// Only a part can be missing, not a way.
function allowMarks() {
  const name = byId("mark-part").value;
  const isPart = state.file.product.parts.some((part) => part.id === name);
  for (const mark in MARK_WORDS) allow(byId(`mark-${mark}`), mark === "missing" ? isPart : name !== "");
}

for (const mark in MARK_WORDS) {
  onPress(byId(`mark-${mark}`), () => send("mark", { name: byId("mark-part").value, mark }));
}
onPress(byId("clear"), () => send("clear"));
byId("mark-part").onchange = allowMarks;
byId("complete").onchange = ({ target }) => send("ask", { key: "complete", value: target.checked });
