//! Links [`flowbound_ffi`] into `libflowbound.so` and `libflowbound.a`.

pub use flowbound_ffi::*;
