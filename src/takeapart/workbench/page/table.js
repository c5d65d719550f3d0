// The first rows of a table, how each column was read, and the means to correct that.

const TIMES = ["time (s)", "time (min)", "time (h)"];
const OTHER_FIELD = "other…";

function showTable(file) {
  const { name, options, sheets, sheet, columns, rows, rowCount } = file;
  const isText = /\.(csv|tsv|txt)$/i.test(name);
  const share = rows.length < rowCount ? ` These are ${number(rows.length)} of the ${number(rowCount)} rows.` : "";
  byId("columns").hidden = !columns.length;
  byId("table-hint").textContent = `If one is wrong, choose what it holds from its menu.${share}`;
  showPreview(file);
  const told = [
    options.time_unit && optionTag("time_unit", "The time unit", ` is ${options.time_unit}`),
    options.times && optionTag("times", options.times, " gives the measured times"),
  ];
  fill(byId("corrections"), [...options.columns.map(correctionTag), ...told.filter(Boolean)]);
  byId("add-times").hidden = Boolean(options.times) || file.measured;
  byId("sheet-field").hidden = sheets.length < (options.sheet ? 1 : 2);
  fill(byId("sheet-menu"), sheets.map((each) => option(each, each)));
  byId("sheet-menu").value = sheet;
  refill(byId("other-sheets"), sheet ? sheets.filter((each) => each !== sheet).map(sheetMenu) : []);
  byId("encoding-field").hidden = !isText && !options.encoding;
  byId("encoding").value = options.encoding ?? "";
  byId("flat").checked = options.flat;
  byId("flat-field").hidden = !options.flat && !file.outlined;
  byId("links").textContent = options.links ? `Drop the links of ${options.links}` : "Add links from a second file…";
}

function showPreview({ columns, rows, headerRow, problems, sheet }) {
  const here = problems.filter((problem) => !problem.sheet || problem.sheet === sheet);
  // A problem of a whole row stands at its number, and one of a whole column at its header.
  const cell = (element, text, row, column) => {
    const located = here.filter((each) => each.column === (column?.header ?? null) && (each.row ?? headerRow) === row);
    const kind = located.length ? "faulty" : column?.field === "ignore" ? "unused" : "";
    const causes = row === headerRow ? [] : located.map((problem) => html("small", {}, causeOf(problem)));
    return html(element, { class: kind }, text, ...causes);
  };
  const heads = columns.map((column) => cell("th", column.header, headerRow, column));
  const meaningOf = (column) => new Map(settings.fields).get(column.read_as) ?? column.read_as;
  const menus = columns.map((each) => html("td", {}, fieldMenu(each, columns), html("small", {}, meaningOf(each))));
  const lines = rows.map(([row, cells]) =>
    html("tr", {}, cell("th", row, row), ...cells.map((text, at) => cell("td", text, row, columns[at]))),
  );
  const head = [html("tr", {}, html("th", {}, "Row"), ...heads), html("tr", {}, html("td", {}), ...menus)];
  refill(byId("preview"), [html("thead", {}, ...head), html("tbody", {}, ...lines)]);
}

// At its cell, a problem need not say where it is.
function causeOf({ text, row, column }) {
  const placeEnd = `${column ?? row}: `;
  return text.includes(placeEnd) ? text.slice(text.indexOf(placeEnd) + placeEnd.length) : text;
}

const toldOf = (header) => new Map(state.file.options.columns).get(header);

// A column that is merely unused differs from one that is to be ignored: the second settles a doubt.
function fieldMenu({ header, letters, field }, columns) {
  const isUnique = header && columns.filter((each) => each.header === header).length === 1;
  const key = isUnique && !toldOf(letters) ? header : letters;
  const current = toldOf(key) ?? (field === "ignore" ? "" : field);
  const options = settings.fields.flatMap(([word, meaning]) => [
    option(word, word === current ? word : `${word}: ${meaning}`),
    ...(word === "time" ? TIMES.map((each) => option(each, each)) : []),
  ]);
  if (!options.some((each) => each.value === current)) options.unshift(option(current, current || "choose…"));
  const marks = { id: `field-${letters}`, "aria-label": `${header || `Column ${letters}`} holds` };
  const menu = html("select", marks, ...options, option(OTHER_FIELD, OTHER_FIELD));
  menu.value = current;
  menu.onchange = () => {
    const question = `What does “${key}” hold? Type a header, such as “uses: energy” or “revenue: reuse”.`;
    const chosen = menu.value === OTHER_FIELD ? prompt(question) : menu.value;
    if (chosen === null) menu.value = current;
    else send("column", { header: key, field: chosen.trim() || null });
  };
  return menu;
}

function sheetMenu(name, at) {
  const options = [option("", "as it was read"), option("links", "holds links"), option("ignore", "ignore")];
  const menu = html("select", { id: `other-sheet-${at}` }, ...options);
  menu.value = toldOf(name) ?? "";
  menu.onchange = () => send("column", { header: name, field: menu.value || null });
  return html("label", {}, html("span", {}, `Sheet “${name}”`), menu);
}

// It can be taken back even when its column has gone from the file.
function correctionTag([header, field]) {
  return tag(header, ` is read as ${field}`, () => {
    send("column", { header, field: null });
    byId("view-file").focus({ preventScroll: true });
  });
}

const optionTag = (key, subject, saying) => tag(subject, saying, () => send("take-back", { key }));

onChosen(byId("times-file"), (file) => upload("times", file));
byId("add-times").onclick = () => byId("times-file").click();
onChosen(byId("links-file"), (file) => upload("links", file));
byId("links").onclick = () => (state.file.options.links ? send("drop-links") : byId("links-file").click());
byId("sheet-menu").onchange = ({ target }) => send("sheet", { name: target.value });
byId("encoding").onchange = ({ target }) => send("encoding", { name: target.value.trim() || null });
byId("flat").onchange = ({ target }) => send("flat", { on: target.checked });
