// Whatever is typed or chosen on any page is kept here, in the browser's storage. A write is done when it returns, so
// no reload can come too soon for it, and each value has its own key, so no tab overwrites the work of another.
import { useMemo, useState } from 'preact/hooks';
import { notices } from './notices.js';
import { useWatched, Watched } from './watched.js';

/** The number is the version of what is stored. */
const PREFIX = 'fuge-1/';

type Area = 'localStorage' | 'sessionStorage';

/** For a browser whose storage is full or forbidden: the work then lasts as long as the page. */
export function reportNotKept(): void {
  notices.stand('storage', 'This browser cannot keep your work. Download it before you close the page.');
  onbeforeunload = (event) => event.preventDefault();
}

function read<Value>(area: Area, key: string): Value | undefined {
  try {
    return JSON.parse(window[area].getItem(key) ?? '') as Value;
  } catch {
    return undefined;
  }
}

function write(area: Area, key: string, value: unknown): void {
  try {
    if (value === undefined) window[area].removeItem(key);
    else window[area].setItem(key, JSON.stringify(value));
  } catch {
    reportNotKept();
  }
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage);
  } catch {
    return [];
  }
}

/** A table of values that all tabs share. */
export class Drafts<Value> extends Watched {
  private static readonly opened: Map<string, unknown> = new Map();
  private readonly values: Map<string, Value> = new Map();
  /** How many values have been set or removed. */
  changes: number = 0;

  private constructor(private readonly prefix: string) {
    super();
    for (const key of storedKeys()) this.load(key);
    addEventListener('storage', ({ key }) => key !== null && this.load(key) && this.changed());
  }

  static named<Value>(name: string): Drafts<Value> {
    if (!this.opened.has(name)) this.opened.set(name, new Drafts(`${PREFIX}${encodeURIComponent(name)}/`));
    return this.opened.get(name) as Drafts<Value>;
  }

  get size(): number {
    return this.values.size;
  }

  get(key: string | number): Value | undefined {
    return this.values.get(String(key));
  }

  entries(): [string, Value][] {
    return [...this.values];
  }

  /** `undefined` removes the key. */
  set(key: string | number, value: Value | undefined): void {
    write('localStorage', this.prefix + key, value);
    this.hold(String(key), value);
    this.changed();
  }

  clear(): void {
    for (const key of this.values.keys()) write('localStorage', this.prefix + key, undefined);
    this.values.clear();
    this.changed();
  }

  private load(storedKey: string): boolean {
    const isOurs = storedKey.startsWith(this.prefix);
    if (isOurs) this.hold(storedKey.slice(this.prefix.length), read('localStorage', storedKey));
    return isOurs;
  }

  private hold(key: string, value: Value | undefined): void {
    this.changes++;
    if (value === undefined) this.values.delete(key);
    else this.values.set(key, value);
  }
}

export const useDrafts = <Value>(name: string): Drafts<Value> => useWatched(Drafts.named<Value>(name));

/** Like `useState`, for a value of this tab's own. A new tab starts from the one that any tab set last. */
export function useDraft<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const key = PREFIX + encodeURIComponent(name);
  const stored = useMemo(() => {
    const value = read<Value>('sessionStorage', key) ?? read<Value>('localStorage', key) ?? initial;
    write('sessionStorage', key, value);
    return value;
  }, [key]);
  const [changed, setChanged] = useState<{ key: string; value: Value }>();
  const set = (value: Value): void => {
    write('sessionStorage', key, value);
    write('localStorage', key, value);
    setChanged({ key, value });
  };
  return [changed?.key === key ? changed.value : stored, set];
}
