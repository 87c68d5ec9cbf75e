//! What the operating system and the job's environment say of the cards. None of it goes through wgpu.

pub mod address;
pub mod allotment;
pub mod hidden;
pub mod system;
