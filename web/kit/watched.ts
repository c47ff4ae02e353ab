import { useLayoutEffect, useReducer } from 'preact/hooks';

/** State that lives outside the components that show it. */
export class Watched {
  /** Counts the changes. */
  version: number = 0;
  private readonly watchers: Set<() => void> = new Set();

  /** Returns the function that ends the watch. */
  watch(watcher: () => void): () => void {
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }

  protected changed(): void {
    this.version++;
    for (const watcher of [...this.watchers]) watcher();
  }
}

/** Renders the component again whenever `state` changes. */
export function useWatched<State extends Watched>(state: State): State {
  const [, render] = useReducer<number, void>((count) => count + 1, 0);
  const seen = state.version;
  useLayoutEffect(() => {
    if (state.version !== seen) render();
    return state.watch(render);
  }, [state]);
  return state;
}
