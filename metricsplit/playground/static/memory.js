// What the browser keeps between visits. The page also works where storage is forbidden or full.

export function recall(name) {
  try {
    return localStorage.getItem(`metricsplit.${name}`);
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(`metricsplit.${name}`, value);
  } catch {
    // It is only a convenience.
  }
}
