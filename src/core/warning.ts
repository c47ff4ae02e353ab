/** A reason not to trust a translation. docs/checks.md lists the kinds. */
export interface Warning {
  readonly kind: string;
  /** One line for a person, which names the words that it is about. */
  readonly message: string;
}
