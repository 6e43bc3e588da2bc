//! Chooses the instruction set at run time.
//!
//! The solver's inner loops are compiled twice: for AVX2 or NEON, and as portable code. No vector
//! here is wider than 256 bits, so a third version for AVX-512 would gain little and go untested.

/// Evaluates `body` with the best instruction set that `level` allows.
///
/// In `vectorised!(level, simd => body)`, the body can use `simd`, whose type implements
/// `fearless_simd::Simd`. A function that the body calls must be `#[inline(always)]`, or it is not
/// compiled for that instruction set.
macro_rules! vectorised {
    ($level:expr, $simd:ident => $body:expr) => {{
        macro_rules! run_with {
            ($instruction_set:expr) => {{
                let $simd = $instruction_set;
                fearless_simd::Simd::vectorize(
                    $simd,
                    #[inline(always)]
                    || $body,
                )
            }};
        }
        let level: fearless_simd::Level = $level;
        match level {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            _ if level.as_avx2().is_some() => run_with!(level.as_avx2().unwrap()),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon(neon) => run_with!(neon),
            _ => run_with!(fearless_simd::Fallback::new()),
        }
    }};
}
pub(super) use vectorised;
