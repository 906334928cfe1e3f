// The engine, in a worker, so that the page answers while it loads or searches.

import { fromBase64 } from "./codes.js";
import { all, byId } from "./dom.js";

// The part of the progress bar that is for the page's own arrival.
const ARRIVING = 0.4;

export class Engine {
  // `onLoading` is told the part that is loaded, from 0 to 1.
  constructor(onLoading) {
    this.onLoading = onLoading;
    this.files = this.arrived();
    this.start();
  }

  // Only `onProgress` tells a search from the wait for the engine to load.
  async ask(request, file = new Uint8Array(), onProgress = () => {}) {
    const asked = (this.asked = Symbol());
    await this.ready;
    if (asked !== this.asked) return null;
    onProgress(null);
    return this.send({ request: JSON.stringify(request), file }, onProgress);
  }

  // What was asked is answered with null. Nothing else can interrupt a worker that computes.
  stop() {
    this.asked = null;
    if (!this.abandon || !this.loaded) return;
    this.abandon();
    this.start();
  }

  start() {
    this.worker?.terminate();
    this.loaded = false;
    this.ready = this.files.then(async (engine) => {
      // A page that is opened from disk may not start a worker from a blob.
      const source = encodeURIComponent(byId("worker").textContent);
      this.worker = new Worker(`data:text/javascript,${source}`, { type: "module" });
      await this.send({ engine }, (part) => this.onLoading(ARRIVING + (1 - ARRIVING) * part));
      this.loaded = true;
      this.onLoading(1);
    });
  }

  send(message, onProgress) {
    return new Promise((resolve, reject) => {
      this.abandon = () => resolve(null);
      this.worker.onerror = (event) => reject(new Error(event.message));
      this.worker.onmessage = ({ data }) => {
        if ("progress" in data) onProgress(data.progress);
        else if ("done" in data) resolve(data.done);
        else reject(new Error(data.failed));
      };
      this.worker.postMessage(message);
    }).finally(() => (this.abandon = null));
  }

  async arrived() {
    const expected = Number(document.body.dataset.pieces);
    const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
    for (await pause(0); document.readyState === "loading"; await pause(100)) {
      this.onLoading((ARRIVING * all(".piece").length) / expected);
    }
    const pieces = all(".piece");
    if (pieces.length !== expected) throw new Error("This copy of the page is cut short.");
    return pieces.map((piece) => {
      piece.remove();
      return fromBase64(piece.textContent);
    });
  }
}
