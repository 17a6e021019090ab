// Text reaches the page only through these helpers and textContent, never as HTML.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [within]
 * @returns {T}
 */
export function find(selector, type, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** @param {string} selector */
export const element = (selector) => find(selector, HTMLElement);

/** @param {string} selector */
export const button = (selector) => find(selector, HTMLButtonElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} [properties]
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} label @param {() => void} onclick */
export const smallButton = (label, onclick) => make("button", { className: "small", onclick }, label);

/** @param {string} text */
export const numberCell = (text = "") => make("td", { className: "number" }, text);

/** Leaves alone what the user is typing. @param {HTMLInputElement} input @param {string | number} value */
export function showValue(input, value) {
  if (input.dataset.shown === String(value) && document.activeElement === input) return;
  input.value = input.dataset.shown = String(value);
}

/** @param {HTMLElement} target @param {Colour} colour */
export function paint(target, colour) {
  target.style.setProperty("--light", colour.light);
  target.style.setProperty("--dark", colour.dark);
}

/**
 * Keeps one view for each item, so that focus and drags outlive a redraw.
 * @template {{ key: number }} T
 * @param {(key: number) => { show(item: T, index: number): void, remove(): void }} create
 * @returns {(items: T[]) => void}
 */
export function keyedViews(create) {
  /** @type {Map<number, ReturnType<typeof create>>} */
  const views = new Map();
  return (items) => {
    const keys = new Set(items.map((item) => item.key));
    for (const [key, view] of views) {
      if (keys.has(key)) continue;
      views.delete(key);
      view.remove();
    }
    items.forEach((item, index) => {
      const view = views.get(item.key) ?? create(item.key);
      views.set(item.key, view);
      view.show(item, index);
    });
  };
}

/** @param {HTMLElement} parent @param {HTMLElement} child @param {number} index */
export function placeAt(parent, child, index) {
  if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
}

/** Makes a popover of buttons a menu under the button that opens it. @param {string} selector @param {(value: string) => void} choose */
export function menu(selector, choose) {
  const list = element(selector);
  list.addEventListener("beforetoggle", () => {
    const { bottom, left, right } = button(`[popovertarget=${list.id}]`).getBoundingClientRect();
    list.style.maxHeight = `${innerHeight - bottom - 14}px`;
    list.style.inset = left < innerWidth / 2 ? `${bottom + 6}px auto auto ${left}px` : `${bottom + 6}px ${innerWidth - right}px auto auto`;
  });
  list.onclick = ({ target }) => {
    if (!(target instanceof HTMLButtonElement)) return;
    list.hidePopover();
    choose(target.value);
  };
}
