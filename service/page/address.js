// Each view's address, with its choices.

const withQuery = (path, choices = {}) => {
  const query = new URLSearchParams(Object.entries(choices).filter(([, value]) => value));
  return `#${path}${query.size ? `?${query}` : ""}`;
};

export const jobAddress = (job) => withQuery(`/jobs/${job}`);
export const planAddress = (job, plan) => withQuery(`/jobs/${job}/plans/${plan}`);
export const compareAddress = (job, plan, other) => withQuery(`/jobs/${job}/plans/${plan}/compare`, other);

export function current() {
  const [path, query] = location.hash.slice(1).split("?");
  return { path: path || "/", choices: Object.fromEntries(new URLSearchParams(query)) };
}

// Notes a choice in the address, without opening the view anew.
export function choose(name, value) {
  const { path, choices } = current();
  history.replaceState(null, "", withQuery(path, { ...choices, [name]: value }));
}
