/** Words whatever JavaScript has thrown, which may be an error of another realm or have no text at all. */
export function messageOf(error: unknown): string {
  try {
    const message = (error as { message?: unknown } | null)?.message;
    return typeof message === "string" ? message : String(error);
  } catch {
    return "an exception without a message";
  }
}
