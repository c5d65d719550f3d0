// Fields that take a number. The server reads what is typed as it reads a cell, so 0,5 and 2 min both work.

// A number is asked about once its typing has paused for this long, or at Enter.
const TYPING_PAUSE = 500;

// A `field` has a `key`, the `value()` in force, and the `usual` one. What is wrong is said once the typing has ended.
function bindField(field, input) {
  const fault = html("small", { class: "fault", id: `${input.id}-fault`, role: "alert" });
  const say = (text) => {
    fault.textContent = capitalised(text);
    input.setAttribute("aria-invalid", Boolean(text));
  };
  const commit = (ended) => {
    field.typing = clearTimeout(field.typing);
    if (input.value === field.entered) return;
    const text = (field.entered = input.value);
    send("enter", { key: field.key, name: field.name, text }, (error) => {
      field.entered = null;
      if (ended && text === input.value) say(error);
    });
  };
  input.setAttribute("aria-describedby", fault.id);
  input.onblur = () => (field.typed = false);
  input.oninput = () => {
    [field.typed, field.entered] = [true, null];
    say("");
    clearTimeout(field.typing);
    // A field is often emptied on the way to another number.
    if (input.value.trim()) field.typing = setTimeout(commit, TYPING_PAUSE, false);
  };
  input.onchange = () => commit(true);
  Object.assign(field, { input, fault });
  return fault;
}

function numberField(field) {
  const input = html("input", { id: `ask-${field.id}`, autocomplete: "off", placeholder: field.blank ?? "" });
  const label = html("label", {}, html("span", {}, field.label), input);
  return html("div", { class: "field" }, label, bindField(field, input));
}

// What is being typed stays, and so does what was refused, beside the reason.
function showField(field) {
  const { input, fault, usual = null } = field;
  const value = field.value() ?? null;
  if (!fault.textContent && (input !== document.activeElement || !field.typed)) {
    input.value = field.entered = value === null ? "" : String(+value.toFixed(6));
  }
  input.classList.toggle("altered", value !== usual);
}
