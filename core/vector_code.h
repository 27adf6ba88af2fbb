#pragma once

/// Compiles a function for each width of x86-64 vector unit; the loader picks the best that the processor has. All
/// the versions give the same bits, because sums are never reordered or fused.
#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__)
#define LIMEN_VECTOR_CODE __attribute__((target_clones("default", "avx2", "avx512f")))
#else
#define LIMEN_VECTOR_CODE
#endif
