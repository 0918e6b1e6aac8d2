//! Tests of the portfolios.
