/** Sends a clip with tus, which carries on from the last byte that arrived. */

import { DetailedError, Upload } from "tus-js-client";
import { API, api, body, HEADERS } from "../../api/client";
import { Problem } from "../../api/problem";

// Small enough to pass a proxy's limit on one request.
const PART_BYTES = 8_000_000;
// After an earthquake the network may be gone for an hour. Any progress starts the list anew.
const RETRY_DELAYS_MS = [500, 1000, 2000, ...Array<number>(720).fill(5000)];
// A connection can also die without a word. After this long with no progress, a new one is made.
const SILENCE_MS = 60_000;
const DISK_FULL = 507;

export type Sending = { share: number; interrupted: boolean };

type Order = {
  file: File;
  destination: { camera_id: string; event_id?: string };
  signal: AbortSignal;
  onChange: (sending: Sending) => void;
};

/** Resolves to the clip's id, or to undefined if it is called off. */
export async function sendClip(order: Order): Promise<string | undefined> {
  const url = await transfer(order);
  if (!url) return undefined;
  const path = { upload_id: url.slice(url.lastIndexOf("/") + 1) };
  const upload = await body(api.GET("/uploads/{upload_id}", { params: { path } }));
  return upload.clip_id ?? undefined;
}

function transfer({ file, destination, signal, onChange }: Order): Promise<string | null> {
  let share = 0;
  const identity = [destination, file.name, file.size, file.lastModified];
  let silence: number | undefined;
  return new Promise<string | null>((resolve, reject) => {
    const upload = new Upload(file, {
      endpoint: `${API}/uploads`,
      headers: HEADERS,
      metadata: destination,
      chunkSize: PART_BYTES,
      retryDelays: RETRY_DELAYS_MS,
      // The same file chosen again, even after the page was closed, carries on.
      fingerprint: async () => JSON.stringify(identity),
      removeFingerprintOnSuccess: true,
      onProgress(sentBytes, totalBytes) {
        share = sentBytes / totalBytes;
        onChange({ share, interrupted: false });
        listen();
      },
      onShouldRetry(error) {
        onChange({ share, interrupted: true });
        return mayPass(error);
      },
      onError: (error) => reject(problemOf(error)),
      onSuccess: () => resolve(upload.url),
    });
    function listen() {
      clearTimeout(silence);
      silence = window.setTimeout(() => {
        onChange({ share, interrupted: true });
        upload.abort().then(() => upload.start());
        listen();
      }, SILENCE_MS);
    }
    listen();
    signal.addEventListener("abort", () => upload.abort().then(() => resolve(null)));
    upload.findPreviousUploads().then(([earlier]) => {
      if (earlier) upload.resumeFromPreviousUpload(earlier);
      upload.start();
    }, reject);
  }).finally(() => clearTimeout(silence));
}

function mayPass(error: DetailedError): boolean {
  const problem = problemOf(error);
  // The service may still be storing a part whose answer was lost.
  const outOfStep = problem.status === 409 && error.originalRequest.getMethod() === "PATCH";
  return outOfStep || (problem.passing && problem.status !== DISK_FULL);
}

function problemOf(error: Error): Problem {
  const answer = error instanceof DetailedError && error.originalResponse;
  if (!answer) return Problem.offline();
  const isProblem = answer.getHeader("Content-Type")?.includes("problem+json") && answer.getBody();
  return Problem.fromAnswer(answer.getStatus(), isProblem && JSON.parse(answer.getBody()));
}
