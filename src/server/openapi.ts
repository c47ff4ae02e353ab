import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { packageFile } from '../core/package-files.js';
import { takesUpload, uploadField, type Route } from './route.js';

type Schema = z.core.JSONSchema.BaseSchema;

function schemaOf(type: z.ZodType, io: 'input' | 'output'): Schema {
  const schema = z.toJSONSchema(type, {
    io,
    unrepresentable: 'any',
    override: ({ zodSchema, jsonSchema }) => {
      if (zodSchema === uploadField) Object.assign(jsonSchema, { type: 'string', format: 'binary' });
    },
  });
  delete schema.$schema;
  return schema;
}

function requestOf(route: Route): object {
  const schema = schemaOf(route.fields, 'input');
  if (route.method === 'GET') {
    const parameters = Object.entries(schema.properties ?? {}).map(([name, own]) => ({
      name,
      in: route.path.includes(`{${name}}`) ? 'path' : 'query',
      required: schema.required?.includes(name) ?? false,
      schema: own,
    }));
    return { parameters };
  }
  const type = takesUpload(route) ? 'multipart/form-data' : 'application/json';
  return { requestBody: { required: true, content: { [type]: { schema } } } };
}

function operationOf(route: Route): object {
  const { summary, answer, open } = route;
  const content = answer
    ? { 'application/json': { schema: schemaOf(answer, 'output') } }
    : { 'application/octet-stream': {} };
  return {
    summary,
    ...(open && { security: [] }),
    ...requestOf(route),
    responses: { 200: { description: 'Success.', content }, default: { $ref: '#/components/responses/refusal' } },
  };
}

export function describeApi(routes: readonly Route[], needsKey: boolean): object {
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route);
  const refusal = {
    description: '400: a bad request. 403: not allowed. 413: over a limit. 429: the queue is full. 500: a failure.',
    content: { 'application/json': { schema: schemaOf(z.object({ error: z.string() }), 'output') } },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Fuge', version, description: "The LibreTranslate protocol, and Fuge's own routes under /api." },
    security: needsKey ? [{ key: [] }] : [],
    paths,
    components: { responses: { refusal }, securitySchemes: { key: { type: 'http', scheme: 'bearer' } } },
  };
}
