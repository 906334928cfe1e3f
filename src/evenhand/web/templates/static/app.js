// Conveniences only: every page works without this file.

import { browse, enlargePhotos } from "./browse.js";
import { enhanceControls } from "./controls.js";
import { all, byId, stored } from "./dom.js";
import { enterValues } from "./entries.js";
import { limitPhotoSize, uploadPhotos } from "./photos.js";
import { guardSharedComputer } from "./session.js";

guardSharedComputer();
enhanceControls();

for (const time of all("time")) {
  const style = { dateStyle: "long", timeStyle: "short" };
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, style);
}

for (const button of all("[data-reveal]")) {
  const field = byId(button.dataset.reveal);
  button.hidden = false;
  button.addEventListener("click", () => {
    const showing = field.type === "password";
    field.type = showing ? "text" : "password";
    button.textContent = showing ? "Hide" : "Show";
  });
}

for (const marker of all("[data-watch]")) reloadOnChange(marker);
if (byId("points")) enterValues(byId("points"));
if (byId("search")) browse();
if (byId("many-photos")) uploadPhotos();
if (byId("when")) useLocalTime(byId("when"));
for (const field of all("[data-most]")) limitPhotoSize(field);
enlargePhotos();

// A checklist's ticks stay in this browser.
for (const box of all("[data-tick]")) {
  const key = box.dataset.tick;
  box.checked = stored(() => localStorage.getItem(key)) === "true";
  box.addEventListener("change", () => stored(() => localStorage.setItem(key, box.checked)));
}

// A second press, while a photo is on its way, would add the item twice.
for (const form of all("[data-slow]")) {
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy === "true") event.preventDefault();
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = "false"), 30000);
  });
  window.addEventListener("pageshow", () => (form.ariaBusy = "false"));
}

function useLocalTime(field) {
  if (field.value && "utc" in field.dataset) {
    const moment = new Date(`${field.value}Z`);
    field.value = new Date(moment - 60000 * moment.getTimezoneOffset()).toISOString().slice(0, 16);
  }
  byId("zone").textContent = "in your own time";
  field.form.addEventListener("submit", () => {
    field.form.elements.behind.value = new Date(field.value).getTimezoneOffset();
  });
}

async function reloadOnChange(marker) {
  const path = location.pathname.split("/").slice(0, 3).join("/");
  // A reload would cancel a link that she has just followed.
  let leaving = false;
  window.addEventListener("beforeunload", () => (leaving = true));
  window.addEventListener("pageshow", () => (leaving = false));
  for (;;) {
    await new Promise((resume) => setTimeout(resume, 1000 * marker.dataset.every));
    if (document.hidden) continue;
    const response = await fetch(path).catch(() => null);
    if (!response || response.status === 429 || response.status >= 500) continue;
    const text = await response.text().catch(() => null);
    if (!leaving && text !== null && !text.includes(`data-watch="${marker.dataset.watch}"`)) break;
  }
  if (path === location.pathname) location.reload();
  else location.replace(path);
}
