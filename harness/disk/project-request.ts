import { homedir } from "node:os";
import type { ProjectRequest } from "../../checker/index.js";
import { checkerPath } from "./disk-file-system.js";

/** A request for the project at `directory`, in this process's environment and with no flags. */
export function projectRequest(directory: string): ProjectRequest {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  const configurationHome = XDG_CONFIG_HOME || APPDATA || checkerPath(homedir(), ".config");
  return {
    workingDirectory: checkerPath(directory),
    userConfigurationFile: checkerPath(configurationHome, "ty/ty.toml"),
    commandLine: [],
    variables: { ...process.env },
    platform: process.platform,
  };
}
