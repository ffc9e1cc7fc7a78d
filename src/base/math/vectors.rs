//! Loops over columns, compiled for each width of vector that a processor may have.

use std::sync::LazyLock;

/// Setting this variable makes a processor with AVX-512 run as one that has only AVX2, so that a
/// benchmark can measure both.
const WITHOUT_AVX512: &str = "DRAWCHECK_NO_AVX512";

#[inline]
pub(crate) fn may_use_avx512() -> bool {
    static MAY_USE: LazyLock<bool> = LazyLock::new(|| std::env::var_os(WITHOUT_AVX512).is_none());
    *MAY_USE
}

/// Like `filter` and then `count`, in a form that the compiler vectorises.
#[inline(always)]
pub(crate) fn count_where<T>(items: &[T], test: impl Fn(&T) -> bool) -> usize {
    const LANES: usize = 64;
    let (blocks, rest) = items.as_chunks::<LANES>();
    let mut count = rest.iter().filter(|it| test(it)).count();
    for blocks in blocks.chunks(u8::MAX.into()) {
        let mut lanes = [0_u8; LANES];
        for block in blocks {
            for (lane, item) in lanes.iter_mut().zip(block) {
                *lane += u8::from(test(item));
            }
        }
        count += lanes.into_iter().map(usize::from).sum::<usize>();
    }
    count
}

/// Declares a function that runs with the widest vectors that the processor has.
///
/// The arithmetic is the same at every width, and so are the results. Only what is inlined into the
/// function is widened.
macro_rules! vectorised {
    ($(#[$doc:meta])* fn $name:ident($($arg:ident: $ty:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$doc])*
        fn $name($($arg: $ty),*) $(-> $result)? {
            #[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
            fn widest($($arg: $ty),*) $(-> $result)? $body

            #[multiversion::multiversion(targets("x86_64+avx2"))]
            fn without_avx512($($arg: $ty),*) $(-> $result)? $body

            if $crate::base::math::may_use_avx512() {
                widest($($arg),*)
            } else {
                without_avx512($($arg),*)
            }
        }
    };
}

pub(crate) use vectorised;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_is_right_beyond_what_a_lane_holds() {
        let numbers: Vec<u32> = (0..40_001).collect();
        assert_eq!(count_where(&numbers, |_| true), 40_001);
        assert_eq!(count_where(&numbers, |it| it % 8 == 0), 5_001);
    }
}
