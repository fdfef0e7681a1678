// The public API, with the key that the planner has given.

const KEY = "lanewise-key";
// Behind a proxy, the service may stand under a path.
const PREFIX = new URL("..", import.meta.url).pathname.slice(0, -1);

export class ApiError extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

export const hasKey = () => Boolean(sessionStorage.getItem(KEY));
export const setKey = (key) => sessionStorage.setItem(KEY, key.replace(/[^!-~]/g, ""));

export async function call(path, options) {
  const headers = { ...options?.headers, ...(hasKey() && { Authorization: `Bearer ${sessionStorage.getItem(KEY)}` }) };
  const reply = await fetch(PREFIX + path, { ...options, headers });
  if (reply.ok) return reply;
  const unexplained = { status: reply.status, detail: `The service answers ${reply.status}.` };
  throw new ApiError(await reply.json().catch(() => unexplained));
}

export const get = async (path, signal) => (await call(path, { signal })).json();
export const post = async (path, body) => (await call(path, { method: "POST", body })).json();
export const postJson = async (path, body) =>
  (await call(path, { method: "POST", body: JSON.stringify(body), headers: { "Content-Type": "application/json" } })).json();

// A list repeats its key, and what is null is left out.
export const query = (path, parameters) =>
  `${path}?${new URLSearchParams(Object.entries(parameters).flatMap(([key, value]) => [value ?? []].flat().map((each) => [key, each])))}`;

export const jobPath = (job) => `/v1/jobs/${encodeURIComponent(job)}`;
export const planPath = (job, plan) => `${jobPath(job)}/solutions/${encodeURIComponent(plan)}`;
export const hasEnded = (job) => !["queued", "running"].includes(job.status);

// A plain link could not send the key.
export async function download(path, name) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await call(path)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Calls `step` each second until it gives false or the view is left. An outage is waited out.
export async function poll(signal, step) {
  while (!signal.aborted) {
    await new Promise((resolve) => {
      setTimeout(resolve, 1000);
    });
    try {
      if (!signal.aborted && !document.hidden && (await step()) === false) return;
    } catch (error) {
      if (error.problem?.status < 500) return dispatchEvent(new CustomEvent("reopen"));
    }
  }
}
