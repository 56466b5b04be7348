/** Goes by name and message, since each engine has its own class for this error, and each realm its own copy. */
export function isStackOverflow(error: unknown): boolean {
  const { name, message } = (error ?? {}) as Partial<Error>;
  if (typeof message !== "string") return false;
  return name === "RangeError"
    ? message.includes("call stack")
    : name === "InternalError" && message.includes("recursion");
}
