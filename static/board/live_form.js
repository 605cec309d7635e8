// A form whose questions depend on its answers. It is posted after each change, and the page that
// comes back is merged in without disturbing whoever is typing: a block is replaced only if its
// `data-shape` changed, and an element marked `data-live` always is.

import { toast } from "../rynek/page.js";

const form = document.querySelector("[data-live-form]");
const saveState = form.querySelector("[data-save-state]");
const CONTROLS = "input:not([type=hidden]), select, textarea";
let queue = Promise.resolve();
let waiting = 0;
let submitting = false;

function show(state) {
  if (saveState) saveState.textContent = saveState.dataset[state];
}

/** Everything typed so far, and the one document that `changed` names, if it names one. */
function snapshot(changed) {
  const data = new FormData(form);
  for (const control of form.querySelectorAll("[type=file], [name^=earlier-]")) {
    if (control !== changed) data.delete(control.name);
  }
  return data;
}

async function post(changed) {
  const response = await fetch(location.href, { method: "POST", body: snapshot(changed) });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (!page.querySelector("[data-blocks]")) throw new Error(response.statusText);
  if (changed.type === "file") changed.value = "";
  mergeBlocks(form.querySelector("[data-blocks]"), page.querySelector("[data-blocks]"));
  for (const part of page.querySelectorAll("[data-live]")) {
    document.getElementById(part.id).replaceChildren(...part.childNodes);
  }
}

function mergeBlocks(shown, fresh) {
  const focused = document.activeElement.id;
  const blocks = [...fresh.children].map((block) => {
    const old = document.getElementById(block.id);
    if (old?.dataset.shape !== block.dataset.shape) return block;
    copyErrors(block, old);
    return old;
  });
  for (const old of [...shown.children]) if (!blocks.includes(old)) old.remove();
  blocks.forEach((block, index) => {
    if (shown.children[index] !== block) shown.insertBefore(block, shown.children[index]);
  });
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

function copyErrors(from, to) {
  const errors = from.querySelector(".field-errors");
  to.querySelector(".field-errors")?.remove();
  if (errors) to.querySelector(".field").insertBefore(errors, to.querySelector(".field > .form-text"));
  for (const control of to.querySelectorAll(CONTROLS)) {
    control.classList.toggle("is-invalid", Boolean(errors));
    control.ariaInvalid = errors ? "true" : null;
  }
}

form.addEventListener("change", ({ target }) => {
  if (target.files?.[0]?.size > Number(form.dataset.limitBytes)) {
    const limit = form.dataset.limitBytes / 2 ** 20;
    toast(interpolate(gettext("That file is larger than the limit of %s MB."), [limit]), "danger");
    target.value = "";
    return;
  }
  waiting += 1;
  show("saving");
  queue = queue
    .then(() => post(target))
    .then(() => waiting === 1 && show("saved"))
    .catch(() => {
      show("unsaved");
      toast(gettext("Your last change did not reach the exchange. It is still on this page."), "danger");
    })
    .finally(() => (waiting -= 1));
});

// A button pressed while changes are on their way waits for them, so that none arrives after it.
form.addEventListener("submit", async (event) => {
  if (!waiting) return;
  event.preventDefault();
  if (submitting) return;
  submitting = true;
  while (waiting) await queue;
  submitting = false;
  form.requestSubmit(event.submitter?.isConnected ? event.submitter : null);
});

addEventListener("beforeunload", (event) => waiting && event.preventDefault());

// A table always ends with an empty row.
form.addEventListener("input", ({ target }) => {
  const row = target.closest(".entry-table tbody tr:last-child");
  if (!row) return;
  const spare = row.cloneNode(true);
  const next = row.sectionRowIndex + 1;
  for (const control of spare.querySelectorAll(CONTROLS)) {
    control.name = control.name.replace(/\.\d+\.(\w+)$/, `.${next}.$1`);
    control.id = control.name;
    control.ariaLabel = control.ariaLabel.replace(/\d+$/, next + 1);
    control.value = "";
  }
  row.after(spare);
});
