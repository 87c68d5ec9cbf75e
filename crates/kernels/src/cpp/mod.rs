//! `fermibose.hpp`: the shaders as C++, inside the frames and over the numerics of `header/`. And a CUDA kernel that
//! runs it over arrays.

pub mod arrays;
mod family;
pub mod fields;
mod frames;
pub mod header;
mod items;
mod members;
mod subset;
mod translation;
