/** Settings that no program can be made from. The message is for the user, and names the cause. */
export class ConfigurationError extends Error {
  override readonly name = "ConfigurationError";
}
