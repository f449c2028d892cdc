// Each tab keeps its own work in the browser, so that neither a reload nor another tab loses any.
const PREFIX = "draft ", own = PREFIX + crypto.randomUUID();
export const EMPTY = "version: 1\n";

const read = (key) => ({ key, ...JSON.parse(localStorage[key]) });
const others = () => Object.keys(localStorage).filter((key) => key.startsWith(PREFIX) && key !== own).map(read);
export const isUnsaved = ({ text, kept, unsent }) => text !== kept || unsent.length > 0;
export const forgetDraft = (key) => localStorage.removeItem(key);

export function keepDraft(work) {
  localStorage[own] = JSON.stringify({ ...work, time: Date.now() });
}

// This tab's work before it was reloaded. A new tab starts from a copy of the latest.
export function firstDraft() {
  const found = others().sort((a, b) => b.time - a.time), before = found.find(({ key }) => key === sessionStorage.draft);
  const { text = EMPTY, kept = EMPTY, name = "column.yaml" } = localStorage; // as earlier releases kept it
  const { key, time, ...work } = before ?? found[0] ?? { text, kept, name, stamp: "", unsent: [] };
  for (const draft of found) if (draft === before || !isUnsaved(draft)) forgetDraft(draft.key);
  sessionStorage.draft = own;
  keepDraft(work);
  return work;
}

export const unsavedDrafts = (text) => others().filter((draft) => isUnsaved(draft) && draft.text !== text);
