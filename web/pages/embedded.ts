// The other side of src/formats/standalone-page.ts.

export const pageData = <Data>(): Data => JSON.parse(document.getElementById('data')?.textContent ?? '') as Data;
export const pageRoot = (): HTMLElement => document.getElementById('app') as HTMLElement;
