/* The widest vector that the processor has. GCC would keep a wider one in memory, at twice the time. */
#pragma once
#if defined(__SSE2__)
#include <immintrin.h>
#endif

#if defined(__AVX512F__)
enum { LANES = 16 };
#elif defined(__AVX__)
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif

typedef float Wide __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int Mask __attribute__((vector_size(4 * LANES)));

/* One bit for each lane that is not 0. */
static inline unsigned nonZero(Wide x) {
#if defined(__AVX512F__)
  return _mm512_cmpneq_ps_mask(x, (Wide){0});
#elif defined(__AVX__)
  return _mm256_movemask_ps((Wide)(x != 0));
#elif defined(__SSE2__)
  return _mm_movemask_ps((Wide)(x != 0));
#else
  return (x[0] != 0) | (x[1] != 0) << 1 | (x[2] != 0) << 2 | (x[3] != 0) << 3;
#endif
}
