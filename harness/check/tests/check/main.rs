//! The checker, on waveforms drawn edge by edge from the datasheets' figures.

mod allowances;
mod late_start;
mod panels;
mod properties;
mod protocol;
mod sampling;
mod timing;
mod wave;
