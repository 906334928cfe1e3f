// Someone who is invited says who she is, fills in her sheet, and gets a reply to send back.

import { checkCode, codeIn, digest, hex, packedReply } from "./codes.js";
import { all, byId } from "./dom.js";
import { copyOf, element, keep, recall, show } from "./keeping.js";

const FORMAT = 1;
const LARGEST_FILE = 2_000_000;

export function askForInvitation(fault = "", message = recall("invitation") ?? "") {
  const main = showFilled("paste", { fault });
  byId("code").value = message;
  main.querySelector("form").addEventListener("submit", async (event) => {
    event.preventDefault();
    const [file] = byId("file").files;
    openInvitation(file ? await file.slice(0, LARGEST_FILE).text() : byId("code").value);
  });
}

export async function openInvitation(message) {
  const refuse = (fault) => askForInvitation(fault, "");
  if (!window.DecompressionStream) return refuse("This browser is too old. Please try another.");
  if (!crypto.subtle) return refuse("This page needs an address that begins with https.");
  const found = await codeIn(message);
  if (!found) return refuse("There is no invitation in that. Please copy all of the message.");
  if (found.sort === "reply") return refuse("That is a reply. Please send it to the organiser.");
  if (!found.whole) {
    return refuse("The invitation is cut short. Paste all of it, up to “:end”, or ask for it as a file.");
  }
  try {
    const invitation = { ...JSON.parse(found.text), saw: await digest(found.text) };
    if (invitation.format !== FORMAT) return refuse("This invitation needs a newer Evenhand.");
    for (const sender of invitation.invited) rowsOf(invitation, recallOwn(invitation, sender));
    welcome(invitation);
    keep("invitation", found.code);
  } catch {
    refuse("The invitation is damaged. Please ask for it again, perhaps as a file.");
  }
}

function welcome(invitation) {
  const { title, history, people } = invitation;
  const listed = new Intl.ListFormat("en-GB").format(people);
  const main = showFilled("welcome", { title, history, people: listed, ...names(invitation) });
  for (const sender of invitation.invited) {
    const onclick = () => {
      const own = recallOwn(invitation, sender);
      (own.finished ? showReply : showSheet)(invitation, own);
    };
    byId("invited").append(element("button", `I am ${people[sender]}`, { className: "main", onclick }));
  }
  for (const [label, text] of invitation.terms) {
    main.querySelector("dl").append(element("dt", label), element("dd", text));
  }
}

function showSheet(invitation, own) {
  const { heading, hint } = invitation;
  const form = showFilled("sheet", { heading, hint, ...names(invitation, own) }).firstElementChild;
  byId("rows").append(...rowsOf(invitation, own));
  const cells = all("[name=cell]", form);
  const save = (finished) => {
    const limit = form.elements.limit?.value ?? "";
    Object.assign(own, { cells: cells.map((cell) => cell.value), limit, finished });
    keep(ownKey(invitation, own.sender), own);
  };
  form.addEventListener("input", () => {
    for (const field of form.elements) field.setCustomValidity("");
    save(false);
  });
  form.noValidate = true;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    for (const field of all("input:invalid", form)) field.setCustomValidity(field.title);
    if (cells.every((cell) => !cell.value.trim()) && !invitation.required) {
      cells[0].setCustomValidity("Nothing is entered. To ask for nothing, put 0 in any box.");
    }
    if (!form.reportValidity()) return;
    save(true);
    showReply(invitation, own);
  });
  byId("back").onclick = () => welcome(invitation);
}

function rowsOf(invitation, own) {
  const row = (sort, answer, [label, note], value) => {
    const made = copyOf(byId(`row-${sort}`));
    const field = made.querySelector("input, select");
    (made.querySelector("bdi") ?? made.querySelector(".what")).textContent = label;
    made.querySelector("small").textContent = note;
    for (const sign of all(".sign", made)) sign.textContent = invitation.sign;
    if (sort === "choice") {
      field.replaceChildren(...invitation.choices.map((words) => new Option(words)));
    } else {
      const { pattern, wanted } = byId(`row-${answer}`).dataset;
      const required = sort !== "limit" && invitation.required;
      Object.assign(field, { pattern, title: wanted, required });
    }
    if (value) field.value = value;
    return made;
  };
  const { answer, rows, limit } = invitation;
  const made = rows.map((words, k) => row(answer, answer, words, own.cells[k]));
  return limit ? [...made, row("limit", "money", limit, own.limit)] : made;
}

async function showReply(invitation, own) {
  const { marks, saw } = invitation;
  const { sender, cells, limit, salt } = own;
  const { name, organiser } = names(invitation, own);
  const text = JSON.stringify({ marks, saw, sender, name, cells, limit, salt });
  const code = await packedReply(text, sender);
  showFilled("reply", { name, organiser, check: await checkCode(text) });
  byId("reply-code").value = code;
  byId("reply-file").href = `data:text/plain,${code}`;
  byId("share").hidden = !navigator.share;
  byId("share").onclick = () => navigator.share({ text: code }).catch(() => {});
  byId("back").onclick = () => showSheet(invitation, own);
}

const ownKey = (invitation, sender) => `entries:${invitation.saw}:${sender}`;

function recallOwn(invitation, sender) {
  const salt = hex(crypto.getRandomValues(new Uint8Array(16)));
  return recall(ownKey(invitation, sender)) ?? { sender, salt, cells: [], limit: "" };
}

function names({ organiser, people }, own) {
  return { organiser: organiser || "whoever invited you", name: people[own?.sender] };
}

function showFilled(template, texts) {
  const main = copyOf(byId(template));
  for (const slot of all("[data-slot]", main)) slot.textContent = texts[slot.dataset.slot];
  return show(main);
}
