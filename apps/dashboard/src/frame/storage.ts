// A browser that blocks site data throws on any use of localStorage. The dashboard then forgets at each reload.

export function recall(item: string): string | null {
  try {
    return localStorage.getItem(item);
  } catch {
    return null;
  }
}

export function remember(item: string, value: string | null): void {
  try {
    if (value === null) localStorage.removeItem(item);
    else localStorage.setItem(item, value);
  } catch {
    return;
  }
}
