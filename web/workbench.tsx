import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ModelSummary, ServerSettings } from './api.js';
import { ModelView } from './model/model-view.js';
import { TermsView } from './terms/terms-view.js';
import { TranslateView } from './translate/translate-view.js';

const VIEWS = { translate: 'Translate', terms: 'Terms', model: 'Model' };
type View = keyof typeof VIEWS;

function viewOfAddress(): View {
  const name = location.hash.slice(1);
  return Object.hasOwn(VIEWS, name) ? (name as View) : 'translate';
}

/** Views are hidden rather than removed, so that work in one survives a look at another. */
export function Workbench({ server, models }: { server: ServerSettings; models: readonly ModelSummary[] }): VNode {
  const [view, setView] = useState(viewOfAddress);
  const [name, setName] = useState(models[0].name);
  const [text, setText] = useState('');
  const [lessons, setLessons] = useState(0);
  useEffect(() => addEventListener('hashchange', () => setView(viewOfAddress())), []);
  useEffect(() => void (document.title = `${VIEWS[view]} · Fuge`), [view]);
  const model = models.find((own) => own.name === name) ?? models[0];
  const onLearned = (): void => setLessons((last) => last + 1);
  const shared = { model, server, revision: `${model.loadedAt} ${lessons}`, onLearned };
  return (
    <>
      <header>
        <h1>
          <img src="icon.svg" alt="" width="26" height="26" />
          Fuge
        </h1>
        <nav aria-label="Views">
          {Object.entries(VIEWS).map(([id, label]) => (
            <a href={`#${id}`} aria-current={id === view ? 'page' : undefined}>
              {label}
            </a>
          ))}
        </nav>
        <select aria-label="Model in use" value={model.name} onChange={(event) => setName(event.currentTarget.value)}>
          {models.map((own) => (
            <option value={own.name}>{`${own.name} (${own.from} → ${own.to})`}</option>
          ))}
        </select>
      </header>
      <main>
        <div class="view" hidden={view !== 'translate'}>
          <TranslateView key={model.name} {...shared} text={text} onText={setText} shown={view === 'translate'} />
        </div>
        <div class="view" hidden={view !== 'terms'}>
          <TermsView {...shared} />
        </div>
        <div class="view" hidden={view !== 'model'}>
          <ModelView key={model.name} {...shared} text={text} onText={setText} shown={view === 'model'} />
        </div>
      </main>
    </>
  );
}
