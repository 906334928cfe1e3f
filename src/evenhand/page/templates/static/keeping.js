// What this browser keeps, so that closing the tab loses nothing; and the screen that is shown.

import { enhanceControls } from "./controls.js";
import { byId, stored } from "./dom.js";

const PREFIX = "evenhand:";
const SECONDS_TO_UNDO = 15;

export const recall = (key) => stored(() => JSON.parse(localStorage.getItem(PREFIX + key)));

export function keep(key, value) {
  const kept = stored(() => localStorage.setItem(PREFIX + key, JSON.stringify(value)) ?? true);
  byId("not-kept").hidden = Boolean(kept);
  return kept;
}

export function keptKeys() {
  const keys = stored(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}

// `redraw` shows the screen for the address, from what is kept.
export function offerToErase(redraw) {
  let erased = [];
  let timer;
  const forget = () => {
    erased = [];
    byId("erased").hidden = true;
  };
  byId("erase").addEventListener("click", () => {
    erased = [...erased, ...keptKeys().map((key) => [key, recall(key)])];
    for (const [key] of erased) localStorage.removeItem(PREFIX + key);
    byId("erased").hidden = false;
    clearTimeout(timer);
    timer = setTimeout(forget, 1000 * SECONDS_TO_UNDO);
    history.replaceState(null, "", "#");
    redraw();
  });
  byId("erased").querySelector("button").addEventListener("click", () => {
    for (const [key, value] of erased) keep(key, value);
    forget();
    redraw();
  });
  // What is erased in one tab must not stay on show in another.
  window.addEventListener("storage", (event) => event.newValue === null && redraw());
}

export function show(main) {
  document.querySelector("main").replaceWith(main);
  document.title = `${main.dataset.title} · Evenhand`;
  enhanceControls();
  window.scrollTo(0, 0);
  const first = main.querySelector(".error:not(:empty)") ?? main.querySelector("h1");
  first.tabIndex = -1;
  first.focus({ preventScroll: true });
  return main;
}

export const copyOf = (template) => template.content.firstElementChild.cloneNode(true);

export function element(tag, text, properties = {}) {
  return Object.assign(document.createElement(tag), { textContent: text }, properties);
}
