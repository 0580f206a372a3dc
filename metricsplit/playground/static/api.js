// Talking to the server. An answer is { result, messages }, with no result after an error.

const UNREACHABLE = { kind: "error", problem: "the server does not answer", remedy: "Start `metricsplit serve`." };

export async function catalogue() {
  return (await fetch("api/catalogue")).json();
}

export async function ask(action, query) {
  try {
    const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(query) };
    return await (await fetch(`api/${action}`, options)).json();
  } catch {
    return { result: null, messages: [UNREACHABLE] };
  }
}

/** The task, made to run once at a time: all the calls during one run lead to one more run after it. */
export function coalesced(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}
