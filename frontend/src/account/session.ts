import { signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { api, body, type Schemas } from "../api/client";
import { remembered } from "../storage";

export type User = Schemas["UserOut"];
type Credentials = Schemas["Credentials"];

export const user = signal<User | null>(null);

/** The account that was made for a first-time visitor, until they have noted it. */
export const madeAccount = remembered<Credentials>("account", () => localStorage);

export const ConfigContext = createContext({} as Schemas["Config"]);
export const useConfig = () => useContext(ConfigContext);

export const oversees = () => user.value?.role === "agency" || user.value?.role === "admin";

// When a session ends, a page that needs one gives way to the sign-in form.
api.use({
  onResponse({ response }) {
    if (response.status === 401) user.value = null;
  },
});

export async function resumeSession(): Promise<void> {
  user.value = await body(api.GET("/sessions/current"));
}

export async function signIn(credentials: Credentials): Promise<void> {
  user.value = await body(api.POST("/sessions", { body: credentials }));
}

export async function signOut(): Promise<void> {
  await body(api.DELETE("/sessions/current"));
  forgetSession();
}

export function forgetSession(): void {
  user.value = null;
  madeAccount.value = null;
}

/** Nobody should have to invent a password just after an earthquake. */
export async function openAccount(): Promise<void> {
  const credentials = {
    username: `shop-${randomWord(6)}`,
    password: [4, 4, 4, 4].map(randomWord).join("-"),
  };
  await body(api.POST("/users", { body: credentials }));
  madeAccount.value = credentials;
  await signIn(credentials);
}

// Without the letters and digits that are mistaken for each other when copied by hand.
const LEGIBLE = "abcdefghjkmnpqrstuvwxyz23456789";

function randomWord(length: number): string {
  const draws = crypto.getRandomValues(new Uint32Array(length));
  return Array.from(draws, (draw) => LEGIBLE[draw % LEGIBLE.length]).join("");
}
