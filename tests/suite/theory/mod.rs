//! Tests of the theory.
