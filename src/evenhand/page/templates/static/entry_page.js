// The entry page. Its invitation is in the link, or in the file itself, or is pasted.

import { askForInvitation, openInvitation } from "./entry.js";
import { offerToErase } from "./keeping.js";

function begin() {
  const invitation = location.hash.slice(1) || document.body.dataset.invitation;
  if (invitation) openInvitation(invitation);
  else askForInvitation();
}

window.addEventListener("hashchange", begin);
offerToErase(begin);
begin();
