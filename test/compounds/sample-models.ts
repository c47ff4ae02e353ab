import { trainCompoundModel } from '../../src/compounds/train.js';
import { textOf } from '../../src/core/corpus.js';

/** Each noun is seen a few times after a determiner, and each other word once. */
export function sampleLines(determiner: string, nouns: string, others: string) {
  const phrases = nouns.split(' ').flatMap((noun) => Array<string>(6).fill(`${determiner} ${noun}`));
  return [...phrases, ...others.split(' ')];
}

export const NORWEGIAN = sampleLines(
  'en',
  'arbeid dag tid plass fil navn system liste buss stasjon rute barn hage skole klær skap butikk grafikk bibliotek ' +
    'sikkerhet kopi melding mat mor sommer oversettelse enhet bruker konto utdanning',
  'arbeidet dagen dager tiden filen filer navnet systemet listen lister bussen stasjonen barnet hagen skolen biblioteker ' +
    'arbeidstid arbeidsplass arbeidsliste arbeidsfil filnavn filsystem filliste systemfil systemtid systemmelding bussrute ' +
    'barneskole barnehage barnemat barnenavn sikkerhetskopi sikkerhetssystem sikkerhetsmelding brukernavn brukerkonto ' +
    'skoledag skolebuss matbutikk klesbutikk oversettelsesfil oversettelsessystem morsom morsomme morsomt for format',
);

const SWEDISH = sampleLines(
  'en',
  'flicka skola källa kod fil namn lista bok sida text lampa',
  'flickor skolor källor listor sidor filen namnet koden boken texten källkod källfil källtext skolbok skolnamn sidnamn ' +
    'sidtext listnamn listfil filnamn textfil',
);

const GERMAN = sampleLines(
  'eine',
  'datei name arbeit zeit platz liste system seite zahl schiff fahrt wort buch',
  'dateien namen listen seiten zeiten dateiliste dateisystem systemname systemzeit arbeitszeit arbeitsplatz arbeitsliste ' +
    'seitenzahl seitenname listenname listenplatz',
);

export const modelOf = (language: string, lines: string[], more = {}) =>
  trainCompoundModel({ language, text: textOf(lines.map((line) => line.split(' '))), ...more });

export const nb = modelOf('nb', NORWEGIAN);
export const sv = modelOf('sv', SWEDISH);
export const de = modelOf('de', GERMAN);
