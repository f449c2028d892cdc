// What the page's parts share: its elements, the server, and the line that says how things stand.
export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export class ServerIsDown extends Error {}

export async function ask(action, data) {
  const isForm = data instanceof FormData;
  const options = { method: "POST", body: isForm ? data : JSON.stringify(data) };
  if (!isForm) options.headers = { "Content-Type": "application/json" };
  const response = await fetch(`/api/${action}`, data && options).catch(() => {
    throw new ServerIsDown("The server does not answer. Start it again with `impactsim serve`.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

// The scenario goes as a file, because a browser changes the line ends of a field.
export function formData({ text, ...values }) {
  const data = new FormData();
  if (text !== undefined) data.append("text", new Blob([text]));
  for (const [name, value] of Object.entries(values)) data.append(name, value);
  return data;
}

export function say(text, kind = "") {
  Object.assign(byId("status"), { textContent: text, className: kind });
}

export const orSay = (work) => (...given) => work(...given).catch((error) => say(error.message, "error"));
export const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
export const clock = (milliseconds) => new Date(milliseconds).toLocaleString([], { dateStyle: "short", timeStyle: "medium" });
