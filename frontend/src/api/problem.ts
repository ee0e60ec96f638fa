import type { Coded } from "../i18n/codes";

/** A refusal from the service (RFC 9457), or the lack of any answer. */
export class Problem extends Error implements Coded {
  constructor(
    readonly code: string,
    message: string,
    readonly status = 0,
  ) {
    super(message);
  }

  static fromAnswer(status: number, body: unknown): Problem {
    if (body && typeof body === "object" && "code" in body && "detail" in body) {
      return new Problem(String(body.code), String(body.detail), status);
    }
    // A proxy in front of the service answers in its own words.
    return status === 413
      ? new Problem("too_large", "The file is too large: send a shorter one.", status)
      : new Problem("unavailable", "The service does not answer: try again in a moment.", status);
  }

  static offline(): Problem {
    return new Problem("offline", "The service cannot be reached: check your connection.");
  }

  static from(error: unknown): Problem {
    if (error instanceof Problem) return error;
    console.error(error);
    return new Problem("page_failed", "Something went wrong on this page: reload it.");
  }

  /** Asking again later may succeed. */
  get passing(): boolean {
    return this.code === "offline" || this.status === 429 || this.status >= 500;
  }
}
