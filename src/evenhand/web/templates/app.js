// Conveniences only: every page works without this file.

const all = (selector) => [...document.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);

for (const time of all("time")) {
  const style = { dateStyle: "long", timeStyle: "short" };
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, style);
}

for (const button of all("[data-copy]")) {
  const field = byId(button.dataset.copy);
  button.hidden = false;
  field.addEventListener("focus", () => field.select());
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(field.value);
    } catch {
      field.select(); // Without TLS there is no clipboard API.
      if (!document.execCommand("copy")) return;
    }
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy"), 2000);
  });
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

for (const zone of all("[data-drop]")) {
  zone.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("dropping");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("dropping"));
  zone.addEventListener("drop", (event) => {
    zone.classList.remove("dropping");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    byId(zone.dataset.drop).files = event.dataTransfer.files;
  });
}

for (const marker of all("[data-watch]")) reloadOnChange(marker);
if (byId("points")) enterPoints(byId("points"));

async function reloadOnChange(marker) {
  const path = location.pathname.split("/").slice(0, 3).join("/");
  for (;;) {
    await new Promise((resume) => setTimeout(resume, 1000 * marker.dataset.every));
    if (document.hidden) continue;
    const response = await fetch(path).catch(() => null);
    if (!response || response.status === 429 || response.status >= 500) continue;
    const text = await response.text().catch(() => null);
    if (text !== null && !text.includes(`data-watch="${marker.dataset.watch}"`)) break;
  }
  if (path === location.pathname) location.reload();
  else location.replace(path);
}

function enterPoints(form) {
  const WHOLE = /^(?:[0-9]{0,9}|[1-9][0-9]{0,2}(?:[, ][0-9]{3}){1,2})$/;
  const PAUSE = 500;
  const RETRY = 4000;
  const target = Number(form.dataset.total);
  const fields = all(".point input");
  const saveButton = form.querySelector("button[value=save]");
  const shown = (number) => number.toLocaleString("en");
  const typed = () => fields.map((field) => field.value).join("\n");
  let saved = "unsaved" in form.dataset ? null : typed();
  let inConflict = false;
  let leaving = false;
  let timer;
  let queue = Promise.resolve();

  function say(text, failed = false) {
    byId("status").textContent = text;
    byId("status").classList.toggle("failed", failed);
  }

  function addUp() {
    let sum = 0;
    for (const field of fields) {
      const text = field.value.normalize("NFKC").trim();
      field.setAttribute("aria-invalid", !WHOLE.test(text));
      if (WHOLE.test(text)) sum += Number(text.replace(/[, ]/g, ""));
    }
    const gap = sum <= target ? `${shown(target - sum)} left` : `${shown(sum - target)} too many`;
    byId("total").textContent = `Total ${shown(sum)} (${gap})`;
    byId("meter").value = sum;
    form.classList.toggle("too-many", sum > target);
    return sum;
  }

  // Saves are numbered, so that the server can drop one that arrives after a later one.
  function numbered() {
    form.elements.count.value++;
    return new URLSearchParams(new FormData(form));
  }

  async function send(action, replacing = false) {
    if (leaving) return;
    const sent = typed();
    const body = numbered();
    body.set("action", action);
    if (replacing) body.set("base", "any");
    let response, answer;
    try {
      response = await fetch(form.getAttribute("action"), {
        method: "POST",
        body,
        headers: { Accept: "application/json" },
        keepalive: true,
        signal: AbortSignal.timeout?.(20000),
      });
      answer = await response.json();
    } catch {
      say("Not saved yet: no connection. Trying again…", true);
      return saveAfter(RETRY);
    }
    inConflict = response.status === 409;
    if (!response.ok) {
      say(`Not saved. ${answer.error}`, true);
      if (response.status === 429 || response.status >= 500) saveAfter(RETRY);
      return;
    }
    saved = sent;
    if (action === "rescale") {
      saved = answer.points.map((points) => points || "").join("\n");
      if (typed() === sent) fields.forEach((field, k) => (field.value = answer.points[k] || ""));
      addUp();
    }
    if (typed() === saved) say("Saved");
  }

  function enqueue(action, replacing) {
    clearTimeout(timer);
    queue = queue.then(() => send(action, replacing));
  }

  function saveAfter(delay) {
    clearTimeout(timer);
    timer = setTimeout(enqueue, delay, "save");
  }

  form.addEventListener("input", () => {
    leaving = false;
    addUp();
    say("Saving…");
    saveAfter(PAUSE);
  });

  form.addEventListener("keydown", (event) => {
    const place = fields.indexOf(event.target);
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (place < 0 || !step || event.isComposing) return;
    event.preventDefault();
    // Past the last item comes Save and not Finish, for one Enter too many must do no harm.
    const next = place + step === fields.length ? saveButton : fields[place + step];
    next?.focus();
    next?.select?.();
  });

  form.addEventListener("submit", (event) => {
    const action = event.submitter?.value ?? "save";
    if (action === "finish" && addUp() !== target) {
      event.preventDefault();
      say(`To finish, the points must add up to ${shown(target)}. Rescale does that.`, true);
    } else if (action === "finish") {
      // The whole page is sent, and the server answers with the next one.
      numbered();
      leaving = true;
    } else {
      event.preventDefault();
      say("Saving…");
      enqueue(action, inConflict && action === "save");
    }
  });

  document.addEventListener("visibilitychange", () => {
    if (document.hidden && typed() !== saved) send("save");
  });
  window.addEventListener("beforeunload", (event) => {
    if (!leaving && typed() !== saved) event.preventDefault();
  });
  addUp();
}
