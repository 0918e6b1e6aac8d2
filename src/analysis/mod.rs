//! From the records of a run to its frames, key figures, stages and limits.

pub(crate) mod decay;
