//! Problem and solution files, and the formats that network people already have.
//!
//! ```
//! use flowbound::io::{ReadOptions, read_problem_from};
//!
//! let links = "from,to,capacity,rtt_ms\nParis,Lyon,10G,9\n";
//! let options = ReadOptions::new().with_demands_bytes("demands.csv", "from,to,rate\nLyon,Paris,400\n");
//! let loaded = read_problem_from("links.csv", links.as_bytes(), &options)?;
//! for note in &loaded.notes {
//!     eprintln!("note: {note}");
//! }
//! let link = &loaded.problem.links()[0];
//! assert_eq!((link.capacity, link.delay), (10_000.0, 4.5));
//! # Ok::<(), flowbound::io::ReadError>(())
//! ```

pub use flowbound_io::{
    DecimalMark, DelayUnit, Direction, Encoding, Ends, Format, LengthUnit, Loaded, RateUnit, ReadError,
    ReadOptions, WarmStart, WriteError, read_problem, read_problem_from, read_solution, read_solution_from,
    read_warm_start, read_warm_start_from, write_findings, write_findings_csv, write_links_csv,
    write_paths_csv, write_problem, write_solution,
};
