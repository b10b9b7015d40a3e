//! The checker, on waveforms drawn edge by edge from the datasheets' figures.

mod allowances;
mod frames;
mod late_start;
mod one_finding;
mod one_picture;
mod panels;
mod picture;
mod properties;
mod protocol;
mod sampling;
mod timing;
mod warnings;
mod wave;
