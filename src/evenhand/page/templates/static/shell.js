// Stands in for the browser's part of the web app: it posts each form to the engine, and shows the
// answer. The address is "#/path" for a first screen, and "#work:ID" once there is something to keep.

import { hex } from "./codes.js";
import { all, byId } from "./dom.js";
import { askForInvitation, openInvitation } from "./entry.js";
import { copyOf, element, keep, keptKeys, offerToErase, recall, show } from "./keeping.js";
import { awaited, engine } from "./waiting.js";

// Far past what the engine takes, so that it is the engine that says so.
const MOST_BYTES_READ = 20_000_000;
const TYPED = "textarea[name], select[name], input[name]:not([type=hidden], [type=file])";

let shownHtml = "";
let busy = false;

const place = () => location.hash.slice(1);
const isKept = () => place().startsWith("work:");
const isPosted = (form) => form?.getAttribute("method") === "post";

function route() {
  if (place().startsWith("evenhand")) return openInvitation(place());
  if (place() === "/invitation") return askForInvitation();
  const work = isKept() && recall(place());
  if (work) return resume(work);
  const first = all("template[data-path]").find(({ dataset }) => dataset.path === place());
  showScreen((first ?? document.querySelector("template[data-path='/']")).innerHTML);
  if (byId("saved")) listWork();
}

function showScreen(html) {
  shownHtml = html;
  const main = copyOf(element("template", "", { innerHTML: html }));
  for (const link of all("a[href^='/']", main)) link.href = `#${link.getAttribute("href")}`;
  return show(main);
}

function resume({ html, typed }) {
  all(TYPED, showScreen(html)).forEach((field, k) => {
    field[field.type === "radio" ? "checked" : "value"] = typed[k];
  });
}

function keepWork() {
  if (!isKept()) {
    history.replaceState(null, "", `#work:${hex(crypto.getRandomValues(new Uint8Array(6)))}`);
  }
  const main = document.querySelector("main");
  const typed = all(TYPED, main).map((field) => field[field.type === "radio" ? "checked" : "value"]);
  keep(place(), { html: shownHtml, typed, title: main.dataset.work, when: Date.now() });
}

function listWork() {
  const works = keptKeys().filter((key) => key.startsWith("work:"));
  const listed = works.map((key) => ({ key, ...recall(key) })).sort((a, b) => b.when - a.when);
  for (const { key, title, when } of listed) {
    const link = element("a", title, { href: `#${key}` });
    const style = { dateStyle: "long", timeStyle: "short" };
    link.append(element("span", new Date(when).toLocaleString(undefined, style)));
    byId("saved").querySelector("ul").appendChild(element("li", "")).append(link);
  }
  byId("saved").hidden = !listed.length;
}

// Where others can open an invitation: on the entry page, or else on this one if it is on the web.
function entryAddress() {
  const address = new URL(document.body.dataset.entry, location.href);
  return address.protocol.startsWith("http") ? address.href : "";
}

async function post(form, button) {
  const { file, ...fields } = Object.fromEntries(new FormData(form));
  if (button?.name) fields[button.name] = button.value;
  const path = form.getAttribute("action");
  const request = { path, fields, file: file?.name, entryAddress: entryAddress() };
  const bytes = file && new Uint8Array(await file.slice(0, MOST_BYTES_READ).arrayBuffer());
  const html = await awaited(request, bytes);
  if (html === null || !form.isConnected) return;
  showScreen(html);
  keepWork();
}

document.addEventListener("submit", (event) => {
  if (!isPosted(event.target)) return;
  event.preventDefault();
  if (busy) return;
  busy = true;
  post(event.target, event.submitter).finally(() => (busy = false));
});
document.addEventListener("input", (event) => isPosted(event.target.form) && keepWork());
window.addEventListener("hashchange", route);
// Else a tab that was left open would later write its older screen over the newer one.
window.addEventListener("storage", (event) => isKept() && event.key?.endsWith(place()) && route());
offerToErase(route);
route();

// For programs: the body and the answer are those of the web app's /api/divide.
window.evenhand = { divide: (body) => engine.ask({ path: "/api/divide", body }) };
