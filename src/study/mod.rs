//! Many runs: ensembles, convergence, stress tests, sweeps and the breaking point.
