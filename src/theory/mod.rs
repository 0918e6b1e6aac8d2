//! The steady state, and the way there, found without simulating.
