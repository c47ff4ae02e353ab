import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { packageFile } from '../core/package-files.js';
import type { Fields } from './body.js';
import { describeApi } from './openapi.js';
import { HttpError, Reply } from './reply.js';
import { defineRoute, type Route } from './route.js';
import { correctionRoutes } from './routes/corrections.js';
import { documentRoutes } from './routes/documents.js';
import { libreTranslateRoutes } from './routes/libretranslate.js';
import { modelRoutes } from './routes/models.js';
import { termRoutes } from './routes/terms.js';

const API_ROUTES = [...libreTranslateRoutes, ...modelRoutes, ...correctionRoutes, ...termRoutes, ...documentRoutes];

const fixed = (path: string, reply: (needsKey: boolean) => Reply | Promise<Reply>): Route =>
  defineRoute({ method: 'GET', path, summary: '', open: true, fields: z.object({}) }, (_, call) =>
    reply(call.needsKey),
  );

/** The page's files are listed, so no request names a path on disk. */
const pageFile = (path: string, file: string, type: string): Route =>
  fixed(path, async () => {
    const content = await readFile(packageFile('dist', 'web', file));
    return new Reply(content, { 'content-type': `${type}; charset=utf-8` });
  });

const ROUTES = [
  ...API_ROUTES,
  fixed('/openapi.json', (needsKey) => Reply.json(describeApi(API_ROUTES, needsKey))),
  pageFile('/', 'index.html', 'text/html'),
  pageFile('/main.js', 'main.js', 'text/javascript'),
  pageFile('/style.css', 'style.css', 'text/css'),
  pageFile('/icon.svg', 'icon.svg', 'image/svg+xml'),
];

/** The route, and the field that its path holds. Clients join addresses carelessly, so spare slashes are ignored. */
export function findRoute(method: string, path: string): { route: Route; inPath: Fields } {
  const parts = path.split('/').filter(Boolean);
  const forms = [`/${parts.join('/')}`, `/${parts.slice(0, -1).join('/')}/{name}`];
  const routes = ROUTES.filter((route) => forms.includes(route.path));
  if (routes.length === 0) throw new HttpError(404, 'no such route; /openapi.json lists them');
  const route = routes.find((own) => own.method === (method === 'HEAD' ? 'GET' : method));
  const allow = routes.map((own) => own.method).join(', ');
  if (!route) throw new HttpError(405, `this route takes ${allow}`, { allow });
  return { route, inPath: route.path === forms[1] ? { name: parts.at(-1) } : {} };
}
