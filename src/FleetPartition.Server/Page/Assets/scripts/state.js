/** @type {Readonly<State>} */
export const state = { source: { name: "No map" }, tool: "robot", problem: null, notices: [], plan: null, busy: false, refusal: null, mishap: null };

/** @type {(() => void)[]} */
const watchers = [];

/** @param {Partial<State>} changes */
export function update(changes) {
  Object.assign(state, changes);
  for (const watcher of watchers) watcher();
}

/**
 * Calls `show` whenever one of the things that it depends on is no longer the same object.
 * @param {() => unknown[]} dependencies
 * @param {() => void} show
 */
export function watch(dependencies, show) {
  /** @type {unknown[] | null} */
  let seen = null;
  watchers.push(() => {
    const now = dependencies();
    if (seen?.every((value, index) => value === now[index])) return;
    seen = now;
    show();
  });
}
