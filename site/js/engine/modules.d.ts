// Go's wasm_exec.js, which the build takes from the toolchain.
declare module "go-wasm-runtime";
