// Answers POST /api/run with a Result. Cloudflare serves the site's files without calling this.
import type { Registry } from "../../site/js/engine/protocol";
import { budgetFor, MOST_BYTES, TooCostly } from "./budget";
import { ask } from "./engine";

// The API has no cookies and no secrets, so any course page may call it.
const HEADERS = {
  "Access-Control-Allow-Origin": "*",
  "Access-Control-Allow-Headers": "Content-Type",
  "Access-Control-Max-Age": "86400",
  "Cache-Control": "no-store",
  "X-Content-Type-Options": "nosniff",
  Allow: "POST, OPTIONS",
};

const fail = (status: number, code: string, message: string, path?: string): Response =>
  Response.json({ error: { code, message, path: path || undefined } }, { status, headers: HEADERS });

/** Returns null as soon as the body proves too long, whatever length it claims. */
async function readBody(request: Request): Promise<string | null> {
  const reader = request.body?.getReader();
  const decoder = new TextDecoder();
  let text = "";
  for (let bytes = 0; bytes <= MOST_BYTES; ) {
    const chunk = (await reader?.read())?.value;
    if (!chunk) return text + decoder.decode();
    bytes += chunk.length;
    text += decoder.decode(chunk, { stream: true });
  }
  return null;
}

let registry: Registry | undefined;

function run(text: string): Response {
  let spec: unknown;
  try {
    spec = JSON.parse(text);
  } catch (error) {
    return fail(400, "invalid-spec", `the Spec is not valid JSON: ${(error as Error).message}`);
  }
  registry ??= ask('{"op":"registry"}').value as Registry;
  // The text is one JSON value, so it cannot reach outside its key.
  const { value, error } = ask(`{"op":"run","limits":${JSON.stringify(budgetFor(spec, registry))},"spec":${text}}`);
  return error ? fail(400, "invalid-spec", error.message, error.path) : Response.json(value, { headers: HEADERS });
}

export default {
  async fetch(request: Request): Promise<Response> {
    if (new URL(request.url).pathname !== "/api/run") {
      return fail(404, "not-found", "There is nothing here. The lab is at /, and /api/run takes a Spec with POST.");
    }
    if (request.method === "OPTIONS") return new Response(null, { status: 204, headers: HEADERS });
    if (request.method !== "POST") return fail(405, "method-not-allowed", "Send a Spec as the body of a POST request.");
    const text = await readBody(request);
    if (text === null) return fail(413, "too-large", `The Spec is larger than this server's limit of ${MOST_BYTES / 1024} KB.`);
    try {
      return run(text);
    } catch (error) {
      if (error instanceof TooCostly) return fail(422, "too-costly", error.message, error.path);
      console.error(error);
      return fail(500, "engine-failed", "The engine stopped unexpectedly.");
    }
  },
};
