/** The service writes English, and gives each sentence a code. */

import { language } from "./language";

type Catalogue = Record<string, string>;

const merged = (files: Record<string, Catalogue>) =>
  new Map(Object.values(files).flatMap((file) => Object.entries(file)));

const SENTENCES = {
  // Only where the service's own sentence names a profile's keys, which the pages never show.
  en: merged(import.meta.glob<Catalogue>("./en/*.json", { eager: true, import: "default" })),
  ja: merged(import.meta.glob<Catalogue>("./ja/*.json", { eager: true, import: "default" })),
};

export type Coded = { code: string; message: string };

export function sentence({ code, message }: Coded): string {
  return SENTENCES[language.value].get(code) ?? message;
}
