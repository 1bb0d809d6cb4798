/** A cached value that is computed again only when its inputs change. */
export class Memo<T> {
  private made?: { inputs: unknown[]; value: T };

  constructor(private readonly release?: (value: T) => void) {}

  /** Inputs are compared by identity. */
  get(inputs: unknown[], make: () => T): T {
    const { made } = this;
    if (
      made?.inputs.length === inputs.length &&
      inputs.every((input, index) => Object.is(input, made.inputs[index]))
    )
      return made.value;
    this.dispose();
    this.made = { inputs, value: make() };
    return this.made.value;
  }

  dispose(): void {
    if (this.made) this.release?.(this.made.value);
    this.made = undefined;
  }
}

export function dispose(resource: { dispose(): void }): void {
  resource.dispose();
}
