//! The CPU's vector instructions. A hot loop is compiled for each level, and one is chosen at run
//! time. Nothing is fused or reordered, so every level gives the same bits.

use std::sync::LazyLock;

use multiversion::multiversion;
use multiversion::target::match_target;

use crate::Result;
use crate::error::Problem;

const VARIABLE: &str = "BAUSPAR_CPU";

/// A set of vector instructions. On other CPUs than x86-64 there is only the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    Baseline,
    Avx2,
    Avx512,
}

/// The highest level that may be used, or else what the variable holds.
static CAP: LazyLock<Result<Level, String>> = LazyLock::new(|| {
    let value = std::env::var_os(VARIABLE).unwrap_or_default();
    match &*value.to_string_lossy().trim().to_lowercase() {
        "baseline" => Ok(Level::Baseline),
        "avx2" => Ok(Level::Avx2),
        "avx512" | "" => Ok(Level::Avx512),
        _ => Err(value.to_string_lossy().into_owned()),
    }
});

impl Level {
    /// The highest that the CPU has and `BAUSPAR_CPU` allows.
    pub fn in_use() -> Result<Self> {
        match &*CAP {
            Ok(_) => Ok(dispatch(|level| level)),
            Err(value) => Err(Problem::new(format!("{value:?} is not a vector level"))
                .at(VARIABLE)
                .help("set it to baseline, avx2 or avx512, or unset it")
                .into()),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Baseline => "baseline",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

/// Evaluates a block with the widest vectors in use. That covers only what is inlined into it.
/// The block borrows what it names, so a loop that writes vectorises only with copies of its constants.
macro_rules! wide {
    ($body:expr) => {
        $crate::machine::cpu::dispatch(
            #[inline(always)]
            |_| $body,
        )
    };
}
pub(crate) use wide;

#[inline(always)]
pub(crate) fn dispatch<R>(work: impl FnOnce(Level) -> R) -> R {
    match *CAP {
        Ok(Level::Avx512) => up_to_avx512(work),
        Ok(Level::Avx2) => up_to_avx2(work),
        Ok(Level::Baseline) | Err(_) => baseline(work),
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx512bw+bmi1+bmi2+lzcnt+popcnt"))]
fn up_to_avx512<R, W: FnOnce(Level) -> R>(work: W) -> R {
    match_target! {
        "x86_64+avx512f" => work(Level::Avx512),
        _ => up_to_avx2(work),
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn up_to_avx2<R, W: FnOnce(Level) -> R>(work: W) -> R {
    match_target! {
        "x86_64+avx2" => work(Level::Avx2),
        _ => baseline(work),
    }
}

#[inline(never)]
fn baseline<R>(work: impl FnOnce(Level) -> R) -> R {
    work(Level::Baseline)
}
