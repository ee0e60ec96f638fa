/** The service writes English, and gives each sentence a code. */

import errors from "./ja/errors.json";
import flags from "./ja/flags.json";
import { language } from "./language";

const JAPANESE = new Map(Object.entries({ ...errors, ...flags }));

export type Coded = { code: string; message: string };

export function sentence({ code, message }: Coded): string {
  return (language.value === "ja" && JAPANESE.get(code)) || message;
}
