export interface Formula {
  readonly id: number;
}
export const ALWAYS: Formula = { id: 0 };
