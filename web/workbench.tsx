import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ModelSummary, ServerSettings } from './api.js';
import { DocumentView } from './document/document-view.js';
import { useDraft, useDrafts } from './kit/drafts.js';
import { notices } from './kit/notices.js';
import { Menu } from './kit/parts.js';
import { LearnedView } from './learned/learned-view.js';
import { ModelView } from './model/model-view.js';
import { TermsView } from './terms/terms-view.js';
import { TranslateView } from './translate/translate-view.js';

const VIEWS = [
  { id: 'translate', label: 'Translate', View: TranslateView },
  { id: 'document', label: 'Document', View: DocumentView },
  { id: 'terms', label: 'Terms', View: TermsView },
  { id: 'learned', label: 'Learned', View: LearnedView },
  { id: 'model', label: 'Model', View: ModelView },
];

const viewOfAddress = (): (typeof VIEWS)[number] => VIEWS.find(({ id }) => location.hash === `#${id}`) ?? VIEWS[0];

/** Views are hidden rather than removed, so that one goes on working during a look at another. */
export function Workbench({ server, models }: { server: ServerSettings; models: readonly ModelSummary[] }): VNode {
  const [view, setView] = useState(viewOfAddress);
  const [name, setName] = useDraft('model', models[0].name);
  // Counted among the drafts, so that every tab hears of what any of them teaches.
  const lessons = useDrafts<number>('lessons');
  useEffect(() => {
    addEventListener('hashchange', () => {
      setView(viewOfAddress());
      notices.show(undefined);
    });
  }, []);
  useEffect(() => void (document.title = `${view.label} · Fuge`), [view]);
  const model = models.find((own) => own.name === name) ?? models[0];
  const onLearned = (): void => lessons.set('count', (lessons.get('count') ?? 0) + 1);
  const shared = { model, server, revision: `${model.loadedAt} ${lessons.get('count')}`, onLearned };
  const options = models.map((own) => [own.name, `${own.name} (${own.from} → ${own.to})`] as const);
  return (
    <>
      <header>
        <h1>
          <img src="icon.svg" alt="" width="26" height="26" />
          Fuge
        </h1>
        <nav aria-label="Views">
          {VIEWS.map(({ id, label }) => (
            <a href={`#${id}`} aria-current={id === view.id ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <Menu label="Model in use" options={options} value={model.name} onValue={setName} />
      </header>
      <main>
        {VIEWS.map(({ id, View }) => (
          <div class="view" hidden={id !== view.id}>
            <View {...shared} shown={id === view.id} />
          </div>
        ))}
      </main>
    </>
  );
}
