// Files to take away, and the command line that does the same.

const downloadButtons = document.querySelectorAll("[data-download]");

function showDownloads() {
  const { file, timings } = state;
  const ready = { template: true, result: isSettled(), product: !file.product.untimed.length, times: timings > 0 };
  for (const button of downloadButtons) allow(button, ready[button.dataset.download.split(".")[0]]);
  const needs = [
    file.isResult && "It reads the product (.json), so download that.",
    file.measured && "It reads the log of times, so download that. Steps timed since you planned with it count too.",
  ];
  byId("command-needs").textContent = needs.filter(Boolean).join(" ");
}

function showCommand() {
  if (!changed("command", state.command)) return;
  for (const line of document.querySelectorAll(".command")) {
    line.firstChild.textContent = state.command;
    line.lastChild.textContent = "Copy";
  }
}

// Fetched first, so that a failure is shown on the page and not saved as the file.
async function download({ dataset }) {
  refuse("");
  document.body.classList.add("waiting");
  const response = await request(address(`download/${dataset.download}`));
  document.body.classList.remove("waiting");
  if (!response) return;
  const href = URL.createObjectURL(await response.blob());
  html("a", { href, download: dataset.name ?? `${state.file.work.stem}-${dataset.ending}` }).click();
  URL.revokeObjectURL(href);
}

for (const button of downloadButtons) onPress(button, () => download(button));
for (const button of document.querySelectorAll(".command button")) {
  button.onclick = () =>
    navigator.clipboard.writeText(state.command).then(
      () => (button.textContent = "Copied"),
      () => getSelection().selectAllChildren(button.previousSibling),
    );
}
