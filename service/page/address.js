// Each view's address, with its choices.

const withQuery = (path, choices = {}) => {
  const query = new URLSearchParams(Object.entries(choices).filter(([, value]) => value));
  return `#${path}${query.size ? `?${query}` : ""}`;
};

const below = (view) => (view ? `/${view}` : "");

export const jobAddress = (job, view, choices) => withQuery(`/jobs/${job}${below(view)}`, choices);
export const planAddress = (job, plan, view, choices) => withQuery(`/jobs/${job}/plans/${plan}${below(view)}`, choices);

export function current() {
  const [path, query] = location.hash.slice(1).split("?");
  return { path: path || "/", choices: Object.fromEntries(new URLSearchParams(query)) };
}

// Notes a choice in the address, without opening the view anew.
export function choose(name, value) {
  const { path, choices } = current();
  history.replaceState(null, "", withQuery(path, { ...choices, [name]: value }));
}

// Opens the view anew with other choices, and keeps the focus on the control that has this key.
export function reopen(changes, key) {
  const { path, choices } = current();
  history.replaceState(null, "", withQuery(path, { ...choices, ...changes }));
  dispatchEvent(new CustomEvent("reopen", { detail: key }));
}
