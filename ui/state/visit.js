// Ties a browser tab to its visit. The secret stays in the tab's own storage, and never enters an address.

const KEY = "fadeline-visit";

// Between two pages Streamlit adds entries to the browser's history at which Back would stop: the old page without its
// parameters, the old page with the new one's, and the new page without any. Only the last true entry is kept.
if (!Object.hasOwn(history, "pushState")) {
  const write = (how, address) => History.prototype[how].call(history, {}, "", address);
  let before = null; // the address that the parameters last written took the place of
  for (const event of ["pointerdown", "keydown", "popstate"]) addEventListener(event, () => before = null, true);
  history.pushState = (state, unused, address) => {
    const next = new URL(address, location.href);
    if (next.pathname === location.pathname) {
      if (!next.search) return;
      before = new URL(location.href);
      return write(before.search ? "pushState" : "replaceState", next);
    }
    const misplaced = next.search === location.search && before;
    before = null;
    if (misplaced && !misplaced.search) write("replaceState", misplaced);
    write(misplaced?.search ? "replaceState" : "pushState", next);
  };
}

function storage() {
  try {
    return sessionStorage;
  } catch {
    return {}; // the browser blocks it, so a reload starts afresh
  }
}

export default function ({data: {secret, answered, waiting}, setTriggerValue}) {
  const earlier = storage()[KEY] ?? secret;
  if (!answered && (waiting || earlier !== secret)) setTriggerValue("earlier", earlier);
  else storage()[KEY] = secret;
}
