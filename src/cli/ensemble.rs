//! `run --runs N`.
