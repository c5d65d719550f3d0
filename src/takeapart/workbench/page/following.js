// Following a dropped file, in browsers that give a handle to it. The handle is stored, so that it outlives a reload.

const LOOK_EVERY = 500;

// Its `handle`, the `stamp` of what was last sent, and that of what was last `seen`.
let followed = null;

const stampOf = (file) => `${file.lastModified} ${file.size}`;
const isFollowed = () => state.file?.origin === "upload" && followed?.handle.name === state.file.name;

function storedHandle(change) {
  return new Promise((resolve) => {
    const opening = indexedDB.open("takeapart");
    opening.onupgradeneeded = () => opening.result.createObjectStore("handles");
    opening.onerror = () => resolve(null);
    opening.onsuccess = () => {
      const asked = change(opening.result.transaction("handles", "readwrite").objectStore("handles"));
      asked.onsuccess = asked.onerror = () => resolve(asked.result);
    };
  });
}

// Without a handle, nothing is followed any more.
function follow(handle, file) {
  followed = handle?.kind === "file" ? { handle, stamp: stampOf(file) } : null;
  storedHandle((store) => (followed ? store.put({ ...followed, secret }, "parts") : store.delete("parts")));
  showOrigin();
}

// A save counts once the file has stayed the same for one look. While a program holds it, the next look tries again.
async function lookAtFollowed() {
  const mine = isFollowed() && inStep() && !hasQuit && followed;
  const file = mine && (await mine.handle.getFile().catch(() => null));
  if (file && stampOf(file) !== mine.stamp && stampOf(file) === mine.seen) {
    const content = await file.arrayBuffer().catch(() => null);
    if (content?.byteLength && mine === followed && isFollowed()) {
      follow(mine.handle, file);
      await upload("parts", new File([content], file.name));
    }
  }
  if (file) mine.seen = stampOf(file);
  setTimeout(lookAtFollowed, LOOK_EVERY);
}

async function followAgain() {
  const stored = await storedHandle((store) => store.get("parts"));
  if (stored?.secret === secret && (await stored.handle.queryPermission()) === "granted") followed ??= stored;
  showOrigin();
  lookAtFollowed();
}
