//! Tests of the studies.
