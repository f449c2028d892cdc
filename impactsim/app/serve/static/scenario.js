// The page holds one thing, the scenario's text. The server edits it, reads it and draws it.
import { EMPTY, firstDraft, forgetDraft, isUnsaved, keepDraft, unsavedDrafts } from "./drafts.js";
import { forgetForm, nameOf, reveal, showForm } from "./form.js";
import { ServerIsDown, ask, byId, clock, element, formData, orSay, say } from "./talk.js";

// `kept` is the text as it was last opened or saved, and `stamp` marks the file `name` as it was then.
// `unsent` are uses of controls that the text does not have yet.
export const work = firstDraft();
export let view = null;
const yaml = byId("yaml"), refused = new Map(), undone = [];
let sending = Promise.resolve(), lastTyped = null, retry = null, removedBy = null;

function typed(id) {
  const waiting = work.unsent.findLast(({ key }) => key === id)?.value ?? refused.get(id);
  return waiting ?? (lastTyped?.key === id && document.activeElement.id === id ? lastTyped.value : undefined);
}

function showMessages(messages) {
  const onForm = !byId("form").hidden;
  const listed = messages.filter(({ field, kind }) => !onForm || kind === "error" || !byId(field));
  byId("messages").replaceChildren(...listed.map(({ kind, field, line, text }) => {
    const place = onForm && field ? nameOf(field) : line && `Line ${line}`, words = place ? `${place}: ${text}` : text;
    const link = { type: "button", className: "link", onclick: () => reveal(field) };
    return element("li", { className: kind }, onForm && field ? element("button", link, words) : words);
  }));
}

function show(answer) {
  view = answer;
  const messages = work.text.trim() === EMPTY.trim() ? [] : view.messages, drawing = byId("drawing");
  showForm(view.form, messages, { use, typed });
  showMessages(messages);
  if (view.drawing) drawing.src = `data:image/svg+xml,${encodeURIComponent(view.drawing)}`;
  if (view.drawing || !lastTyped) drawing.hidden = !view.drawing; // a half-typed value only fades it
  drawing.classList.toggle("outdated", !view.drawing);
  byId("no-drawing").hidden = !drawing.hidden;
  byId("undo").hidden = !undone.length;
  document.dispatchEvent(new Event("scenario"));
}

function setText(text) {
  work.text = text;
  if (yaml.value !== text.replace(/\r\n?/g, "\n")) yaml.value = text;
  keepDraft(work);
}

// Edits go one after another, for each needs the text that the last one left.
async function send() {
  do {
    const { text } = work, [edit] = work.unsent, value = edit?.value;
    const answer = await ask("view", { text, units: byId("units").value, ...edit }).catch((error) => {
      if (!(error instanceof ServerIsDown) && edit) refused.set(work.unsent.shift().key, value);
      throw error;
    });
    if (work.text !== text) continue; // the YAML has been typed in since
    if (edit && edit.value === value) work.unsent.shift();
    if (answer.refused && !edit.key.includes("@")) refused.set(edit.key, value);
    if (answer.removed?.length) {
      undone.push(text);
      say(`Removed: ${answer.removed.join(", ")}.`);
    }
    if (!answer.removed?.length && answer.text !== text && edit.key !== removedBy) undone.length = 0; // or later edits would go too
    if (answer.removed?.length) removedBy = edit.key;
    setText(answer.text);
    show(answer);
  } while (work.unsent.length);
}

export function refresh() {
  sending = sending.then(send).then(() => {
    if (retry) say("");
    retry = null;
  }, (error) => {
    say(error.message, "error");
    clearTimeout(retry);
    retry = error instanceof ServerIsDown ? setTimeout(refresh, 1000) : null;
  });
  return sending;
}

function use(key, value) {
  const last = work.unsent.at(-1), isField = !key.includes("@"), wasIdle = !last;
  if (isField && last?.key === key) last.value = value;
  else work.unsent.push({ key, value });
  lastTyped = isField ? { key, value } : null;
  if (!isField) refused.clear(); // entries may have changed their numbers
  refused.delete(key);
  keepDraft(work);
  if (wasIdle || retry) refresh();
}

// Waits until the text has all that was typed. If it cannot get it, nothing may be done with the text.
export async function settled(what) {
  for (const [key, value] of refused) if (byId(key)) work.unsent.push({ key, value });
  refused.clear();
  await refresh();
  if (retry) throw new Error(`${what}: the server does not answer. Start it again with \`impactsim serve\`. What you typed is kept.`);
  if (refused.size) throw new Error(`${what}: the value of ${[...refused.keys()].map(nameOf).join(" and ")} was refused.`);
}

export async function validText() {
  await settled("Not started");
  if (view.valid) return work.text;
  const [{ field, text }] = view.messages;
  if (field && !byId("form").hidden) reveal(field);
  else yaml.focus();
  throw new Error(`Mend the scenario first. ${field ? `${nameOf(field)}: ` : ""}${text}`);
}

function replaceWork(next) {
  Object.assign(work, next, { unsent: [] });
  [lastTyped, undone.length, byId("name").value] = [null, 0, work.name];
  refused.clear();
  forgetForm();
  setText(work.text);
  say("");
  refresh();
}

export function load({ text, stamp = "", kept = text }, name) {
  if (isUnsaved(work) && !confirm("The scenario has changes that are not saved. Replace it?")) return false;
  replaceWork({ text, kept, name, stamp });
  return true;
}

export async function openFile(file) {
  load(await ask("open", formData({ file })), file.name);
}

async function save() {
  await settled("Not saved");
  const name = byId("name").value.replace(/(\.ya?ml)?$/i, (end) => end || ".yaml");
  const request = { text: work.text, name, stamp: name === work.name ? work.stamp : "" };
  let answer = await ask("save", request);
  const why = answer.changed ? "has changed on disk since it was opened here" : "exists";
  if (!answer.saved && confirm(`${name} ${why}. Replace it?`)) answer = await ask("save", { ...request, replace: "yes" });
  if (!answer.saved) return say(`Not saved: ${name} ${why}. Give another name.`, "error");
  keepDraft(Object.assign(work, { kept: request.text, name, stamp: answer.stamp }));
  say(`Saved ${name}.`);
  showFiles(await ask("state"));
}

export function showFiles({ examples, files }) {
  const drafts = unsavedDrafts(work.text), chosen = byId("choice").value;
  const groups = [
    ["In this folder", files.map((name) => [name, { name }])],
    ["Examples", examples.map((example) => [example, { example }])],
    ["Not saved, from other tabs", drafts.map(({ key, name, time }) => [`${name}, ${clock(time)}`, { draft: key }])],
  ];
  byId("choice").replaceChildren(...groups.filter(([, items]) => items.length).map(([label, items]) => {
    const options = items.map(([text, choice]) => new Option(text, JSON.stringify(choice), false, JSON.stringify(choice) === chosen));
    return element("optgroup", { label }, ...options);
  }));
}

function selectTab(name) {
  for (const [own, panel] of [["form", "form"], ["yaml", "yaml-panel"]]) {
    byId(`${own}-tab`).setAttribute("aria-selected", own === name);
    byId(panel).hidden = own !== name;
  }
  refresh();
}

yaml.oninput = () => {
  [lastTyped, undone.length] = [null, 0];
  setText(yaml.value.replaceAll("\n", work.text.match(/\r\n?|\n/)?.[0] ?? "\n")); // a text area holds only \n
  refresh();
};
for (const name of ["form", "yaml"]) byId(`${name}-tab`).onclick = () => selectTab(name);
byId("units").value = localStorage.units ?? "si";
byId("units").onchange = () => {
  localStorage.units = byId("units").value;
  refresh();
};
byId("undo").onclick = () => {
  lastTyped = null;
  setText(undone.pop());
  say("");
  refresh();
};
byId("new").onclick = () => load({ text: EMPTY }, "column.yaml");
byId("save").onclick = orSay(save);
byId("open").onclick = orSay(async () => {
  const choice = JSON.parse(byId("choice").value), draft = choice.draft && JSON.parse(localStorage[choice.draft] ?? "null");
  if (!choice.draft) load(await ask("open", choice), choice.name ?? `${choice.example}.yaml`);
  else if (draft && load(draft, draft.name)) forgetDraft(choice.draft);
});
addEventListener("pagehide", () => keepDraft(work));
byId("name").value = work.name;
setText(work.text);
