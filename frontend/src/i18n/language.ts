import { computed, effect } from "@preact/signals";
import { remembered } from "../storage";

export type Language = "en" | "ja";

export const chosenLanguage = remembered<Language>("language", () => localStorage);

const browserLanguage = navigator.languages.find((tag) => /^(ja|en)\b/.test(tag))?.startsWith("ja")
  ? "ja"
  : "en";

export const language = computed<Language>(() => chosenLanguage.value ?? browserLanguage);

effect(() => {
  document.documentElement.lang = language.value;
});

/** Both languages stand side by side, so neither can be forgotten. Call it while rendering. */
export function t(english: string, japanese: string): string {
  return language.value === "ja" ? japanese : english;
}
