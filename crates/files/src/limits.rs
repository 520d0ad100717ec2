//! Sizes past which input is refused at once. All lie well above real use.

/// Bytes in a file, after decompression.
pub const FILE_BYTES: u64 = 1 << 30;
/// Bytes in a scenario or a table, which take more memory per byte than a mesh.
pub const TEXT_BYTES: usize = 200 << 20;
/// Triangles in a hull.
pub const TRIANGLES: usize = 5_000_000;
/// Sea states that occur in a scatter table.
pub const SEA_STATES: usize = 20_000;
