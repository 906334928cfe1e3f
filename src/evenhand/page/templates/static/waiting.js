// What is shown while the engine loads or works, and the button that stops it.

import { byId } from "./dom.js";
import { Engine } from "./engine.js";

const SHORT_SEARCH_SECONDS = 5;
const MILLISECONDS_UNSEEN = 400;

const dialog = byId("waiting");
const bar = dialog.querySelector("progress");
let loaded = 0;

export const engine = new Engine((part) => {
  loaded = byId("loaded").value = part;
  byId("loading").hidden = part === 1;
  if (dialog.open) bar.value = part;
});
engine.ready.catch((error) => {
  byId("loading").hidden = true;
  sayFailed(error);
});

// The answer, or null if it was stopped or failed.
export async function awaited(request, file) {
  let searching = false;
  const leave = () => {
    engine.stop();
    dialog.close();
  };
  const onProgress = (part) => {
    searching ||= part !== null;
    say("Working it out", "A hard case can take a minute or more.", "Stop");
    if (part === null) bar.removeAttribute("value");
    else bar.value = part;
  };
  say("Getting ready", "This takes some seconds. Nothing that you typed is lost.", "Go back");
  bar.value = loaded;
  const hurried = new Promise((resolve) => {
    byId("stop").onclick = dialog.oncancel = () => {
      leave();
      if (!searching) return resolve(false);
      say("Stopped", "Your entries are safe. A shorter search may find a less fair result. The report says what it could prove.", "Go back");
      [bar.hidden, byId("hurry").hidden, searching] = [true, false, false];
      setTimeout(() => dialog.showModal());
    };
    byId("hurry").onclick = () => resolve(true);
  });
  const timer = setTimeout(() => dialog.open || dialog.showModal(), MILLISECONDS_UNSEEN);
  try {
    const answer = await Promise.race([engine.ask(request, file, onProgress), hurried]);
    if (typeof answer === "string") {
      dialog.close();
      return answer;
    }
  } catch (error) {
    if (engine.loaded) engine.start();
    sayFailed(error);
    return null;
  } finally {
    clearTimeout(timer);
  }
  return (await hurried) ? awaited({ ...request, seconds: SHORT_SEARCH_SECONDS }, file) : null;
}

function sayFailed(error) {
  const cause = error.message.trim().split("\n").at(-1);
  const advice = "Nothing that you typed is lost. A newer browser, or a computer, may do better.";
  say("That did not work", `${advice} (${cause})`, "Go back");
  bar.hidden = true;
  byId("stop").onclick = () => dialog.close();
  dialog.oncancel = null;
  if (!dialog.open) dialog.showModal();
}

function say(heading, text, button) {
  byId("doing").textContent = heading;
  dialog.querySelector("p").textContent = text;
  byId("stop").textContent = button;
  [bar.hidden, byId("hurry").hidden] = [false, true];
}
