//! Runs the real program in scratch folders, as a user would.

mod compare;
mod convert;
mod experiments;
mod generate;
mod input;
mod interrupt;
mod manual;
mod output_files;
mod reference;
mod solve;
mod streams;
mod support;
mod sweep;
mod usage;
mod verify;
mod warm_start;
