// Draws the controls that the server describes. One that stays keeps its element, and so the keyboard.
import { byId, element } from "./talk.js";

const opened = new Map(); // groups that the user has opened or closed
let controls = [], messages = [], hooks = null;

const makers = {
  field({ id, label }) {
    const input = element("input", { id, autocomplete: "off", spellcheck: false });
    input.oninput = () => hooks.use(id, input.value);
    return labelled(input, label, element("datalist", { id: `${id}-examples` }));
  },
  choice({ id, label, options }) {
    const select = element("select", { id }, ...options.map((option) => new Option(option)));
    select.onchange = () => hooks.use(id, select.value);
    return labelled(select, label);
  },
  add: ({ id, label }) => element("button", { id, type: "button", className: "small", onclick: () => hooks.use(id, "") }, label),
  group({ id, open }) {
    const remove = element("button", { type: "button", className: "small" });
    const body = element("div", {}, element("p", { id: `${id}-message` }), element("div"), remove);
    const group = element("details", { open: opened.get(id) ?? open }, element("summary", { id }), body);
    group.ontoggle = () => {
      opened.set(id, group.open);
      redraw();
    };
    return group;
  },
};

function labelled(input, label, ...more) {
  input.setAttribute("aria-describedby", `${input.id}-message`);
  const message = element("p", { id: `${input.id}-message` });
  return element("div", { className: "field" }, element("label", { htmlFor: input.id }, label), input, ...more, message);
}

function showMessage(id) {
  const own = messages.filter((message) => message.field === id);
  const text = own.map((message) => message.text).join(" ");
  Object.assign(byId(`${id}-message`), { textContent: text, className: `message ${own[0]?.kind ?? ""}` });
  return own[0]?.kind === "error";
}

function update(control, made) {
  const { id, kind } = control, input = byId(id);
  if (kind === "add") return;
  const isWrong = showMessage(id);
  if (kind === "group") {
    const [, inner, remove] = made.lastChild.children;
    input.textContent = control.given && !made.open ? `${control.label} (${control.given} given)` : control.label;
    Object.assign(remove, { hidden: !control.removes, textContent: `Remove ${control.label.toLowerCase()}` });
    remove.onclick = () => hooks.use(`${control.removes}@remove`, "");
    draw(inner, made.open ? control.children : []);
    return;
  }
  input.setAttribute("aria-invalid", isWrong);
  const value = hooks.typed(id) ?? control.value ?? "";
  if (input.value !== value) input.value = value;
  if (kind !== "field") return;
  Object.assign(input, { disabled: control.value === null, placeholder: control.hint });
  const list = byId(`${id}-examples`);
  if (control.options.length > 1 && !list.children.length) {
    list.append(...control.options.map((value) => element("option", { value })));
    input.setAttribute("list", list.id);
  }
}

function draw(holder, wanted) {
  const names = wanted.map(({ id, kind }) => `${kind} ${id}`);
  for (const old of [...holder.children]) if (!names.includes(old.dataset.control)) old.remove();
  wanted.forEach((control, k) => {
    const made = [...holder.children].find((own) => own.dataset.control === names[k]) ?? makers[control.kind](control);
    made.dataset.control = names[k];
    if (holder.children[k] !== made) holder.insertBefore(made, holder.children[k] ?? null);
    update(control, made);
  });
}

const redraw = () => draw(byId("controls"), controls);

// The groups round a control, from the outermost, and then the control itself.
function wayTo(id, among = controls) {
  for (const control of among) {
    const way = control.id === id ? [] : control.children && wayTo(id, control.children);
    if (way) return [control, ...way];
  }
  return null;
}

export function nameOf(id) {
  const way = wayTo(id) ?? [], entry = way.slice(0, -1).findLast(({ label }) => /\d$/.test(label));
  return [entry?.label, way.at(-1)?.label].filter(Boolean).join(", ") || id;
}

export function reveal(id) {
  for (const control of wayTo(id) ?? []) {
    if (control.kind === "group") byId(control.id).parentElement.open = true;
    redraw();
  }
  byId(id)?.focus();
}

// `given.use(id, value)` is told of each use of a control. `given.typed(id)` is what must stay in a field.
export function showForm(form, found, given) {
  [controls, messages, hooks] = [form ?? [], found, given];
  byId("no-form").hidden = form !== null;
  redraw();
}

export function forgetForm() {
  opened.clear();
  controls = [];
  byId("controls").replaceChildren();
}
