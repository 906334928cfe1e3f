// One person's entries: what they come to, and saving as she types.

import { all, byId } from "./dom.js";

const WHOLE = /^(?:[0-9]{0,9}|[1-9][0-9]{0,2}(?:[, ][0-9]{3}){1,2})$/;
const PAUSE = 500;
const RETRY = 4000;

const shown = (number) => number.toLocaleString("en");

// To mark a slip at once, and for the total: the server's reading is the one that counts.
function numberIn(typed, inMoney) {
  const text = typed.normalize("NFKC").trim();
  if (WHOLE.test(text)) return Number(text.replace(/[, ]/g, ""));
  const figure = text.match(/^[^\d-]*?(\d[\d., ']*?)?(?:[.,](\d\d?))? ?(k?)[^\d]*$/i);
  if (!figure || !/\d/.test(text) || !(inMoney || /\p{Sc}/u.test(text))) return NaN;
  const amount = Number(`0${(figure[1] ?? "").replace(/\D/g, "")}.${figure[2] ?? 0}`);
  const scaled = amount * (figure[3] ? 1000 : 1);
  return inMoney ? scaled : Math.ceil(scaled);
}

export function enterValues(form) {
  const inMoney = form.dataset.scale === "money";
  const rent = Number(form.dataset.rent);
  const fields = all(".value");
  const isEntered = ([name]) => /^(item-|can_pay$|pays$)/.test(name);
  const typed = () => JSON.stringify([...new FormData(form)].filter(isEntered));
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
    let [sum, chosen] = [0, 0];
    for (const field of fields) {
      const value = numberIn(field.value, inMoney);
      const thing = field.closest(".thing");
      field.setAttribute("aria-invalid", Number.isNaN(value));
      for (const tick of all("[data-least]", thing)) {
        Object.assign(tick, { checked: value > 0, disabled: false });
      }
      thing.classList.toggle("wanted", value > 0);
      sum += value || 0;
      chosen += value > 0;
    }
    const [given, whole] = [sum, rent].map((amount) => form.dataset.sign + shown(amount));
    if (fields.length) byId("total").textContent = rent ? `${given} of ${whole}` : `${chosen} chosen`;
  }

  // Saves are numbered, so that the server can drop one that arrives after a later one.
  function numbered() {
    form.elements.count.value++;
    return new URLSearchParams(new FormData(form));
  }

  async function send(replacing = false) {
    if (leaving) return;
    const sent = typed();
    const body = numbered();
    body.set("action", "save");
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
    if (response.status === 403) return leave(); // The next page signs her in, and then saves.
    inConflict = response.status === 409;
    if (!response.ok) {
      say(`Not saved. ${answer.error}`, true);
      if (response.status === 429 || response.status >= 500) saveAfter(RETRY);
      return;
    }
    saved = sent;
    if (typed() !== saved) return;
    const isStale = answer.revision !== Number(form.elements.revision.value);
    say(isStale ? "Saved. The organiser has changed something: reload to see it." : "Saved");
  }

  function leave() {
    numbered();
    leaving = true;
    form.submit();
  }

  function enqueue(replacing) {
    clearTimeout(timer);
    queue = queue.then(() => send(replacing));
  }

  function saveAfter(delay) {
    clearTimeout(timer);
    timer = setTimeout(enqueue, delay);
  }

  form.addEventListener("input", ({ target: changed }) => {
    if (changed.dataset.least) {
      const field = changed.closest(".wish").querySelector(".value");
      // A slip of the thumb must not lose a number that she typed.
      if (!changed.checked) field.dataset.was = field.value;
      field.value = changed.checked ? field.dataset.was || changed.dataset.least : "";
    }
    if (changed.name === "can_pay" && form.elements.pays) form.elements.pays.value = "limit";
    leaving = false;
    addUp();
    say("Saving…");
    saveAfter(PAUSE);
  });

  form.addEventListener("keydown", (event) => {
    const inView = fields.filter((field) => !field.closest("[hidden]"));
    const place = inView.indexOf(event.target);
    const step = { Enter: event.shiftKey ? -1 : 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (place < 0 || !step || event.isComposing) return;
    event.preventDefault();
    // Past the last item comes Save and not Finish, for one Enter too many must do no harm.
    const save = form.querySelector("button[value=save]");
    const next = place + step === inView.length ? save : inView[place + step];
    next?.focus();
    next?.select?.();
  });

  form.addEventListener("submit", (event) => {
    if (event.submitter?.value === "review") {
      // The whole page is sent, and the server answers with the next one.
      numbered();
      leaving = true;
    } else {
      event.preventDefault();
      say("Saving…");
      enqueue(inConflict);
    }
  });

  byId("sign-out").addEventListener("submit", async (event) => {
    if (typed() === saved) return;
    event.preventDefault();
    enqueue();
    await queue;
    if (!leaving) byId("sign-out").submit();
  });
  document.addEventListener("signing-out", () => (leaving = true));
  document.addEventListener("visibilitychange", () => {
    if (document.hidden && typed() !== saved) send();
  });
  window.addEventListener("beforeunload", (event) => {
    if (!leaving && typed() !== saved) event.preventDefault();
  });
  addUp();
}
