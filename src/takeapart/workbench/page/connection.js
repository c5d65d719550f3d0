// The line to the server. All state is kept there: the page sends what the user does, and shows what it is told.

const settings = JSON.parse(byId("settings").textContent);
const secret = new URLSearchParams(location.search).get("secret");
const address = (path, query = {}) => `${path}?${new URLSearchParams({ secret, ...query })}`;
const RETRY_AFTER = 1000;

// The last news, with the `file` and the `front` of earlier news where those have not changed.
let state = { revision: -1, fileKey: "", frontKey: "", file: null, front: null, log: [], notes: [] };
let [queue, unanswered, awaited] = [Promise.resolve(), 0, -1];
let hasQuit = false;

// Whether the state on show takes account of all that the user has done.
const inStep = () => !unanswered && state.revision >= awaited;

async function listen() {
  while (!hasQuit) {
    const query = { after: state.revision, file: state.fileKey, front: state.frontKey };
    const news = await fetch(address("news", query))
      .then((response) => (response.ok ? response.json() : null))
      .catch(() => null);
    byId("offline").hidden = Boolean(news);
    if (!news) {
      await new Promise((resume) => setTimeout(resume, RETRY_AFTER));
    } else if (news.revision > state.revision) {
      state = { ...state, ...news, heardAt: performance.now() };
      // Apart from this loop, which a fault in drawing must not end.
      queueMicrotask(show);
    }
  }
}

// Gives the response, or null after telling `complain` why there is none.
async function request(target, options = {}, complain = refuse) {
  try {
    const response = await fetch(target, options);
    if (response.ok) return response;
    complain((await response.json()).error);
  } catch {
    refuse("That did not reach the workbench.");
  }
  return null;
}

function refuse(text) {
  byId("refusal").textContent = text;
  byId("refusal").hidden = !text;
}

// One at a time, so that they arrive in the order in which they were made. It resolves to whether it was accepted.
function post(target, body, complain) {
  unanswered++;
  refuse("");
  return (queue = queue.then(async () => {
    const response = await request(target, { method: "POST", body }, complain);
    if (response) awaited = (await response.json()).revision;
    unanswered--;
    if (inStep()) queueMicrotask(show);
    return Boolean(response);
  }));
}

const send = (action, details = {}, complain = refuse) =>
  post(address(`do/${action}`), JSON.stringify(details), complain);

const askedOf = new Map();

// Null if it failed, or if the same panel has been asked for again meanwhile.
async function fetchPanel(name, query = {}, complain = refuse) {
  askedOf.set(name, query);
  const panel = await (await request(address(`panel/${name}`, query), {}, complain))?.json();
  return (askedOf.get(name) === query && panel) || null;
}

function upload(role, file) {
  const limit = settings.mostBytes;
  if (file.size <= limit) return post(address(`upload/${role}`, { name: file.name }), file);
  refuse(`${file.name} is larger than the limit of ${limit / 2 ** 20} MB.`);
}

async function quit() {
  if (state.unsaved && !confirm("Your work could not be saved. Quit all the same?")) return;
  hasQuit = true;
  await send("quit");
  byId("kept").hidden = Boolean(state.unsaved) || !state.file;
  document.body.classList.add("ended");
}
