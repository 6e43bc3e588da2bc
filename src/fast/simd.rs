//! The solver is compiled twice: for AVX2 or NEON, and as portable code. It chooses at run time.
//!
//! No vector here is wider than 256 bits, so AVX-512 would add little but code that goes untested.

/// Evaluates `body` with the better of the two that `level` includes, as `simd`.
macro_rules! vectorised {
    ($level:expr, $simd:ident => $body:expr) => {{
        macro_rules! on {
            ($set:expr) => {{
                let $simd = $set;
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
            _ if level.as_avx2().is_some() => on!(level.as_avx2().unwrap()),
            #[cfg(target_arch = "aarch64")]
            fearless_simd::Level::Neon(neon) => on!(neon),
            _ => on!(fearless_simd::Fallback::new()),
        }
    }};
}
pub(super) use vectorised;
