import { render, type VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { hasKey, setKey, type ModelSummary, type ServerSettings } from './api.js';
import { NoticeBoard } from './kit/notices.js';
import { Card, Fault } from './kit/parts.js';
import { useAnswer } from './use-answer.js';
import { Workbench } from './workbench.js';

function KeyForm({ error, onKey }: { error?: string; onKey: () => void }): VNode {
  const [text, setText] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    setKey(text.trim());
    onKey();
  };
  return (
    <Card title="This server needs a key">
      <form class="row" onSubmit={submit}>
        <label for="key">API key</label>
        <input id="key" type="password" required value={text} onInput={(event) => setText(event.currentTarget.value)} />
        <button class="primary">Open</button>
      </form>
      <Fault text={error} />
    </Card>
  );
}

function App(): VNode {
  const [revision, setRevision] = useState(0);
  const askAgain = (): void => setRevision((last) => last + 1);
  const { answer: server, error } = useAnswer<ServerSettings>({ path: 'frontend/settings' });
  const mayAsk = server && (!server.keyRequired || hasKey());
  const listed = useAnswer<ModelSummary[]>(mayAsk ? { path: 'api/models', revision } : undefined);
  // Once open, the workbench stays, with the user's work in it, even if the server is away for a while.
  const [models, setModels] = useState<ModelSummary[]>();
  useEffect(() => listed.answer && setModels(listed.answer), [listed.answer]);
  // A model may have been retrained in the meantime.
  useEffect(() => {
    addEventListener('focus', askAgain);
    addEventListener('hashchange', askAgain);
  }, []);
  if (server && models) return <Workbench server={server} models={models} />;
  const wantsKey = server?.keyRequired && (!mayAsk || listed.error);
  return (
    <main class="gate">
      <h1>Fuge</h1>
      {wantsKey ? <KeyForm error={listed.error} onKey={askAgain} /> : <Fault text={error ?? listed.error} />}
    </main>
  );
}

render(
  <>
    <App />
    <NoticeBoard />
  </>,
  document.getElementById('app') as HTMLElement,
);
