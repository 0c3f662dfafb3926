// Loading wasm from any host.

export async function compile(response: Response): Promise<WebAssembly.Module> {
  // Some static hosts do not know wasm's media type, without which streaming is refused.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** The bundle step makes the splitter's loader call this, where it would insist on streaming. */
export async function instantiate(
  response: Promise<Response>,
  imports: WebAssembly.Imports,
): Promise<WebAssembly.Instance> {
  return WebAssembly.instantiate(await compile(await response), imports);
}
