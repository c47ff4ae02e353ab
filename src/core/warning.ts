/** A reason not to trust a translation. docs/checks.md lists the kinds. */
export interface Warning {
  readonly kind: string;
  /** One line for a person, which names the words that it is about. */
  readonly message: string;
}

/** What a check reports. */
export interface Finding extends Warning {
  /** A free translation may look the same, so it is no sure fault. */
  readonly isDoubt?: boolean;
  /** Whether a phrase pair, in model words, has this fault. A further search avoids those that do. */
  readonly isIn?: (source: readonly string[], target: readonly string[]) => boolean;
}

/** As users get them: plain data, and each once. */
export const asWarnings = (findings: readonly Finding[]): Warning[] => [
  ...new Map(findings.map(({ kind, message }) => [message, { kind, message }])).values(),
];
