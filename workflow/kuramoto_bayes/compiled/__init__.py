"""Tools that the tuned kernels are built from: compilation, SIMD lanes, maths, randomness."""
