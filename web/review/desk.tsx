// The files under review. The server keeps nothing of them, so each lies in the browser's database until it is removed.
import { createStore, del, delMany, get, keys, set } from 'idb-keyval';
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ModelSummary } from '../api.js';
import { Drafts, reportNotKept, useDraft, useDrafts } from '../kit/drafts.js';
import { useAction } from '../kit/notices.js';
import { Menu } from '../kit/parts.js';

/** A file is kept under its id, and what belongs to it under `id/…`. */
export const database = createStore('fuge-1', 'files');

export async function keysUnder(id: string): Promise<string[]> {
  return (await keys<string>(database)).filter((key) => key.startsWith(`${id}/`));
}

export interface Job<Listing> {
  readonly file: File;
  /** The model that it was opened with, whichever is chosen later. */
  readonly model: Pick<ModelSummary, 'name' | 'from' | 'to'>;
  /** The id is the same whenever the same file is opened in the same way, so dropping it again resumes the work. */
  readonly listing: Listing & { readonly id: string };
}

export interface Desk<Listing> {
  readonly job?: Job<Listing>;
  /** Keeps the job and shows it. */
  open(job: Job<Listing>, label: string): Promise<void>;
  /** Switches among the files, and removes them. */
  readonly controls?: VNode;
}

/** Holds them too, for a browser that refuses its database. */
const inMemory = new Map<string, unknown>();

export function useDesk<Listing>(kind: string): Desk<Listing> {
  const labels = useDrafts<string>(`${kind} files`);
  const [id, setId] = useDraft(`${kind} shown`, '');
  const [loaded, setLoaded] = useState<Job<Listing>>();
  const action = useAction();
  const isListed = labels.get(id) !== undefined;
  useEffect(() => {
    let isWanted = isListed;
    const found = inMemory.get(id) ?? get(id, database).catch(() => undefined);
    Promise.resolve(found).then((job) => isWanted && setLoaded(job as Job<Listing>));
    return () => void (isWanted = false);
  }, [id, isListed]);

  const open: Desk<Listing>['open'] = async (job, label) => {
    inMemory.set(job.listing.id, job);
    await set(job.listing.id, job, database).catch(reportNotKept);
    labels.set(job.listing.id, label);
    setId(job.listing.id);
  };
  const job = isListed && loaded?.listing.id === id ? loaded : undefined;
  const remove = (): void =>
    action.run(async () => {
      const choices = Drafts.named(id);
      const [label = '', chosen] = [labels.get(id), choices.entries()];
      labels.set(id, undefined);
      choices.clear();
      inMemory.delete(id);
      await del(id, database).then(async () => delMany(await keysUnder(id), database));
      const undo = async (): Promise<void> => {
        for (const [row, choice] of chosen) choices.set(row, choice);
        if (job) await open(job, label);
      };
      return { text: `Removed ${label} and its choices from this browser.`, undo };
    });
  const options = labels.entries().sort(([, a], [, b]) => a.localeCompare(b));
  const controls = (
    <div class="row">
      <Menu
        label="File under review"
        options={isListed ? options : [['', 'Go on with…'], ...options]}
        value={isListed ? id : ''}
        onValue={setId}
      />
      {isListed && <button onClick={remove}>Remove</button>}
    </div>
  );
  return { job, open, controls: labels.size > 0 ? controls : undefined };
}

interface DropProps {
  readonly title: string;
  readonly hint: string;
  readonly extensions: readonly string[];
  readonly desk: Desk<unknown>;
  readonly onFile: (file: File) => Promise<void>;
  readonly children: ComponentChildren;
}

/** A view that takes a file dropped anywhere on it. */
export function DropView({ title, hint, extensions, desk, onFile, children }: DropProps): VNode {
  const [isOver, setOver] = useState(false);
  const action = useAction();
  // A copy, because a browser refuses to read a file again once it has changed on disk.
  const take = (file: File | undefined): void =>
    file && action.run(async () => onFile(new File([await file.arrayBuffer()], file.name)));
  const drag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    setOver(event.type === 'dragover');
    if (event.type === 'drop') take(event.dataTransfer.files[0]);
  };
  return (
    <div class="view" onDragOver={drag} onDragLeave={drag} onDrop={drag}>
      <div class={`desk ${desk.job ? 'slim' : ''}`}>
        <label class={`drop ${isOver ? 'over' : ''}`}>
          <input
            class="unseen"
            type="file"
            accept={extensions.join()}
            onChange={({ currentTarget }) => {
              take(currentTarget.files?.[0]);
              currentTarget.value = '';
            }}
          />
          <b>{title}</b>
          <span class="hint">{hint}</span>
        </label>
        {desk.controls}
      </div>
      {action.busy && <progress aria-label="Reading the file" />}
      {children}
    </div>
  );
}
