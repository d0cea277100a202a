//! The WebAssembly adapter: records in, reports out.
