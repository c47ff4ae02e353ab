// The header of a PO file, completed as far as `msgfmt --check` and a running program need.
import { readFileSync } from 'node:fs';
import { packageFile } from '../../core/package-files.js';
import { baseLanguage, languageTag, sameLanguage } from '../../language/codes.js';
import { languageOf } from '../../language/language.js';
import { parsePluralRule, type PluralRule } from '../plural-forms.js';
import { poHeaders, type PoEntry } from '../po.js';
import type { DocumentJob } from './job.js';

const COMMONEST_RULE = 'nplurals=2; plural=(n != 1);';

/** The table is for regional varieties, and for languages with no profile. */
export function pluralFormsOf(job: DocumentJob): string {
  const table = JSON.parse(readFileSync(packageFile('data', 'plural-forms.json'), 'utf8')) as Record<string, string>;
  for (const code of [languageTag(job.to), baseLanguage(job.to)]) {
    const rule = Object.keys(table).find((candidate) => table[candidate].split(' ').includes(code));
    if (rule) return rule;
  }
  const { pluralForms } = languageOf(job.to);
  if (pluralForms) return pluralForms;
  job.warn(`no plural rule is known for ${job.to}; check Plural-Forms in the header`);
  return COMMONEST_RULE;
}

function withField(header: string, name: string, value: string): string {
  const field = new RegExp(`^${name}:.*$`, 'im');
  if (field.test(header)) return header.replace(field, () => `${name}: ${value}`);
  return `${header}${header === '' || header.endsWith('\n') ? '' : '\n'}${name}: ${value}\n`;
}

export function withCharset(header: string, charset: string): string {
  return withField(header, 'Content-Type', `text/plain; charset=${charset.toUpperCase()}`);
}

/** The last release's header, with the team and the plural rule that its translations follow, for a new template. */
function continued(previous: string, template: string): string {
  const fields = [...template.matchAll(/^(Project-Id-Version|POT-Creation-Date): *(?!PACKAGE VERSION)(\S.*)$/gm)];
  return fields.reduce((header, [, name, value]) => withField(header, name, value), previous);
}

/** The header's text with its language and, if any entry needs one, its plural rule filled in. */
export function completeHeader(
  own: string,
  entries: readonly PoEntry[],
  job: DocumentJob,
): { header: string; rule: PluralRule | undefined } {
  const original = job.header === undefined ? own : continued(job.header, own);
  const fields = poHeaders([{ id: '', translations: [original], flags: [], line: 1 }]);
  const language = fields.get('language');
  const isTemplate = !language || /^LANGUAGE$/i.test(language) || sameLanguage(language, job.from);
  let header = original;
  if (!language || !sameLanguage(language, job.to)) {
    if (isTemplate) header = withField(header, 'Language', languageTag(job.to).replaceAll('-', '_'));
    else job.warn(`its language is ${language}, but the model translates into ${job.to}`);
  }
  const plurals = entries.filter(({ pluralId }) => pluralId !== undefined);
  let rule = parsePluralRule(fields.get('plural-forms'));
  // A rule that came with the source language gives way, unless translations already follow it.
  if (language && isTemplate && plurals.every(({ translations }) => translations.join('') === '')) rule = undefined;
  if (!rule && (plurals.length > 0 || fields.has('plural-forms'))) {
    const forms = pluralFormsOf(job);
    header = withField(header, 'Plural-Forms', forms);
    rule = parsePluralRule(forms);
  }
  return { header, rule };
}
