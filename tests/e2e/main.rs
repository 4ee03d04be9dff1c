//! Runs the real program in scratch folders, as a user would.

mod compare;
mod convert;
mod experiments;
mod fail;
mod failures;
mod formats;
mod generate;
mod input;
mod interrupt;
mod least_cost;
mod lost_traffic;
mod manual;
mod output_files;
mod policies;
mod prices;
mod reference;
mod reference_policies;
mod scripts;
mod solve;
mod streams;
mod support;
mod sweep;
mod upgrades;
mod usage;
mod verify;
mod warm_start;
