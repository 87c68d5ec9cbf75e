//! Runs our arithmetic in the processor's default mode, whatever the caller's is.
//!
//! Hydro codes often trap on NaN or flush subnormals. Our vectors make NaN in lanes that are then thrown away, and the
//! results must not depend on the caller's compiler flags.

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    /// MXCSR with every trap off. Its low bits only record exceptions.
    pub const DEFAULT: u32 = 0x1f80;
    pub const RECORDS: u32 = 0x3f;

    pub fn read() -> u32 {
        let mut mode = 0;
        // SAFETY: it writes `mode` alone.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mode, options(nostack)) };
        mode
    }

    pub fn write(mode: u32) {
        // SAFETY: the mode is the one that Rust expects, or the caller's on the way out.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mode, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// FPCR. Exceptions are recorded elsewhere.
    pub const DEFAULT: u64 = 0;
    pub const RECORDS: u64 = 0;

    pub fn read() -> u64 {
        let mode;
        // SAFETY: it only reads.
        unsafe { asm!("mrs {}, fpcr", out(reg) mode, options(nostack)) };
        mode
    }

    pub fn write(mode: u64) {
        // SAFETY: the mode is the one that Rust expects, or the caller's on the way out.
        unsafe { asm!("msr fpcr, {}", in(reg) mode, options(nostack)) };
    }
}

/// The caller's mode comes back afterwards. `work` must not unwind.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub fn with_default_mode<T>(work: impl FnOnce() -> T) -> T {
    /// No arithmetic can move out of this, past a change of mode.
    #[inline(never)]
    fn apart<T>(work: impl FnOnce() -> T) -> T {
        work()
    }

    let callers = register::read();
    if callers & !register::RECORDS != register::DEFAULT {
        register::write(register::DEFAULT);
    }
    let result = apart(work);
    if register::read() != callers {
        register::write(callers);
    }
    result
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub fn with_default_mode<T>(work: impl FnOnce() -> T) -> T {
    work()
}
