//! The instruction sets that the solver is compiled for, of which one is chosen at run time.
//!
//! No vector here is wider than 256 bits, so AVX-512 would add little but code that goes untested.

use fearless_simd::Level;

/// Evaluates `body` with the best of those sets that `level` includes, as `simd`.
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
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let result = match (level.as_avx2(), level.as_sse4_2()) {
            (Some(avx2), _) => on!(avx2),
            (_, Some(sse)) => on!(sse),
            _ => on!(fearless_simd::Fallback::new()),
        };
        #[cfg(target_arch = "aarch64")]
        let result = match level.as_neon() {
            Some(neon) => on!(neon),
            None => on!(fearless_simd::Fallback::new()),
        };
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
        let (_, result) = (level, on!(fearless_simd::Fallback::new()));
        result
    }};
}
pub(super) use vectorised;

/// Those that this processor has, from portable code up.
pub(super) fn levels() -> Vec<Level> {
    let mut levels = vec![Level::fallback()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(Level::new().as_sse4_2().map(Level::Sse4_2));
    levels.push(Level::new());
    levels
}
