import type { Definition } from "./definition.js";

export interface LiveBinding {
  readonly definition: Definition | undefined;
}
export class UseDefMap {}
