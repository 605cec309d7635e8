// What every page does. Other modules import `toast` and `csrfHeaders` from here.

const TOAST_MS = 8000;
// A form that answers with a download leaves the page in place, so it must open up again.
const RESUBMIT_MS = 3000;

/** Show a passing message. `tone` is "success", "info", "warning" or "danger". */
export function toast(text, tone = "info") {
  const shelf = document.getElementById("toasts");
  if ([...shelf.children].some((shown) => shown.textContent === text)) return;
  const note = document.createElement("div");
  note.className = `alert alert-${tone}`;
  note.textContent = text;
  note.addEventListener("click", () => note.remove());
  shelf.append(note);
  setTimeout(() => note.remove(), TOAST_MS);
}

/** The headers that a request which changes something needs beside the session cookie. */
export function csrfHeaders() {
  return JSON.parse(document.body.getAttribute("hx-headers"));
}

async function copy(field) {
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    toast(gettext("Copied."), "success");
  } catch {
    toast(gettext("The text is selected. Copy it with your keyboard."));
  }
}

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "post") return;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy === "true" || (question && !confirm(question))) {
    event.preventDefault();
    return;
  }
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), RESUBMIT_MS);
});

document.addEventListener("change", ({ target }) => {
  if (target.matches("form[data-autosubmit] :is(select, [type=checkbox], [type=radio])")) {
    target.form.requestSubmit();
  }
});

document.addEventListener("click", ({ target }) => {
  const source = target.closest("[data-copy]")?.dataset.copy;
  if (source) copy(document.getElementById(source));
  if (target.closest("[data-back]")) history.back();
});

document.addEventListener("htmx:responseError", ({ detail: { xhr } }) => {
  const isSentence = xhr.getResponseHeader("Content-Type")?.startsWith("text/plain");
  toast(isSentence ? xhr.responseText : gettext("This could not be done."), "danger");
});

document.addEventListener("htmx:sendError", () => {
  toast(gettext("The exchange cannot be reached. Check your connection."), "danger");
});

document.querySelector("[aria-invalid=true]")?.focus();

// A long menu scrolls by itself, so the current page's entry may be out of sight.
const current = document.querySelector(".site-menu [aria-current]");
if (current?.offsetParent && current.offsetTop > current.offsetParent.clientHeight - 80) {
  current.offsetParent.scrollTop = current.offsetTop - current.offsetParent.clientHeight / 2;
}
