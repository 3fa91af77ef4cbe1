// The user's work, kept in the link and in the browser. The server stores nothing.

/** @typedef {{program: string, stages: string[]}} Work */

const VERSION = "1";
const KEY = "chai-work";

/** @param {Work} work */
export function toFragment({ program, stages }) {
  return `#${new URLSearchParams({ v: VERSION, stages: stages.join(","), program })}`;
}

/**
 * @param {string} fragment
 * @returns {Work | undefined} nothing, unless it is a link of a known version
 */
export function fromFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  const program = fields.get("program");
  if (fields.get("v") !== VERSION || program === null) return undefined;
  // In a link typed by hand, the plus of `fun+lazy` arrives as a space.
  const stages = (fields.get("stages") ?? "").replaceAll(" ", "+").split(",").filter(Boolean);
  return { program, stages: stages.length > 0 ? stages : ["fun"] };
}

/** The work that this tab should open with, if any. */
export function restore() {
  const [navigation] = performance.getEntriesByType("navigation");
  const isReload =
    navigation instanceof PerformanceNavigationTiming && navigation.type === "reload";
  const linked = fromFragment(location.hash);
  try {
    // The address lags a little behind the typing, so after a reload the tab's copy is newer.
    const kept = fromFragment(sessionStorage.getItem(KEY) ?? "");
    return (isReload && kept) || linked || kept || fromFragment(localStorage.getItem(KEY) ?? "");
  } catch {
    return linked;
  }
}

/**
 * @param {Work} work
 * @param {boolean} isEdited whether it is the user's own, and so worth opening on a later visit
 */
export function keep(work, isEdited) {
  try {
    sessionStorage.setItem(KEY, toFragment(work));
    if (isEdited) localStorage.setItem(KEY, toFragment(work));
  } catch {
    // Storage may be switched off or full. The address still holds the work.
  }
}
