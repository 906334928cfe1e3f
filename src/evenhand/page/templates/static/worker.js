// Runs Evenhand's own Python under Pyodide. The first message is its files; each other a request.

const HOME = "https://evenhand.invalid/";
const LIBRARY = "library/";
let answer;

self.onmessage = async ({ data }) => {
  try {
    if (data.engine) answer = await started(await unpacked(data.engine));
    self.postMessage({ done: data.engine ? "" : answer(data.request, data.file, tell) });
  } catch (error) {
    self.postMessage({ failed: String(error.message ?? error) });
  }
};

const tell = (progress) => self.postMessage({ progress: progress ?? null });

// As `building/engine.py` packed them: a line of JSON with names and sizes, and then the bytes.
async function unpacked(engine) {
  const stream = new Blob(engine).stream().pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let end = bytes.indexOf(10) + 1;
  const sizes = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  return new Map(sizes.map(([name, size]) => [name, bytes.subarray(end, (end += size))]));
}

async function started(files) {
  const module = (name) => {
    const source = new TextDecoder().decode(files.get(name));
    return import(`data:text/javascript,${encodeURIComponent(source)}`);
  };
  // Pyodide fetches its parts. It gets them from memory, and the page's policy forbids all else.
  self.fetch = async (address) => {
    const headers = { "Content-Type": "application/wasm" };
    return new Response(files.get(String(address).slice(HOME.length)), { headers });
  };
  tell(0.1);
  if (!WebAssembly.validate(files.get("pyodide.asm.wasm"))) throw new Error("Old WebAssembly");
  const { loadPyodide } = await module("pyodide.mjs");
  const createPyodideModule = (await module("pyodide.asm.mjs")).default;
  const python = await loadPyodide({ indexURL: HOME, createPyodideModule });
  tell(0.45);
  const folder = python.runPython("import site; site.getsitepackages()[0]");
  for (const [name, bytes] of files) {
    if (!name.startsWith(LIBRARY)) continue;
    const path = `${folder}/${name.slice(LIBRARY.length)}`;
    python.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    python.FS.writeFile(path, bytes);
  }
  python.runPython("import sys; sys.dont_write_bytecode = True; import numpy");
  tell(0.7);
  return python.runPython(`
from evenhand.page.site import answer
lambda request, file, tell: answer(request, file.to_bytes(), tell)`);
}
