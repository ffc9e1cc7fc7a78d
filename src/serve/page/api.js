// Calls to the server.

const token = new URLSearchParams(location.search).get("token") ?? "";

/** Why the server did not do something. */
export class Refusal extends Error {
  /** @param {Problem[]} problems */
  constructor(problems) {
    super(problems[0]?.message);
    this.problems = problems;
  }
}

/**
 * @param {unknown} error
 * @returns {Problem[]}
 */
export function problemsOf(error) {
  return error instanceof Refusal ? error.problems : [{ message: String(error) }];
}

/**
 * @param {string} route
 * @param {Record<string, string>} query
 * @param {RequestInit} request
 */
async function post(route, query, request) {
  const address = `/api/${route}?${new URLSearchParams({ token, ...query })}`;
  const response = await fetch(address, { method: "POST", ...request }).catch(() => {
    const help = "start it again with `drawcheck serve`";
    throw new Refusal([{ message: "the workbench does not answer", help }]);
  });
  if (response.ok) return response;
  const isJson = response.headers.get("Content-Type") === "application/json";
  throw new Refusal(isJson ? (await response.json()).errors : [{ message: await response.text() }]);
}

/**
 * @param {string} route
 * @param {unknown} body
 */
function postJson(route, body) {
  const headers = { "Content-Type": "application/json" };
  return post(route, {}, { headers, body: JSON.stringify(body) });
}

/**
 * @template {keyof Routes} Route
 * @param {Route} route
 * @param {Routes[Route][0]} body
 * @returns {Promise<Routes[Route][1]>}
 */
export async function call(route, body) {
  return (await postJson(route, body)).json();
}

/**
 * Gives the path that the file has in the folder.
 * @param {File} file
 * @returns {Promise<string>}
 */
export async function upload(file) {
  return (await post("upload", { path: file.name }, { body: file })).json();
}

/**
 * @param {string} path
 * @param {string} ending
 */
export async function report(path, ending) {
  return (await postJson("report", { path, ending })).blob();
}
