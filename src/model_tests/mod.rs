//! Tests of the models. They stand here so that the crate of the models, with its kernels, is
//! compiled only once.

mod energy;
mod memory;
mod new_model;
