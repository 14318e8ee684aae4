/* Four draws at a time. */
#include "kernel.h"

#ifdef DW_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define WIDE __attribute__((target("avx2,aes,vaes")))
#define AES(step, a, key) ((Words)_mm256_##step##_epi128((__m256i)(a), (__m256i)(key)))
#define LANES 4
#define PCG_LANES 8
#define MUL32(a, b) ((Words)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))
#define JOIN32(a, b) ((Words)_mm256_blend_epi32((__m256i)(a), (__m256i)((b) << 32), 0xAA))
#define HIGH32(a, b) ((Halves)_mm256_permute4x64_pd((__m256d)_mm256_shuffle_ps((__m256)(a), (__m256)(b), 0xDD), 0xD8))
#define MIN32(a, b) ((Halves)_mm256_min_epu32((__m256i)(a), (__m256i)(b)))
#define FOLD(u) ((Words)_mm256_blendv_pd(u, (u) - 1, 0.5 - (u)))
#define NAN_BITS(x) _mm256_movemask_pd(_mm256_cmp_pd(x, x, _CMP_UNORD_Q))
#define MISS_BITS(x) _mm256_movemask_pd((__m256d)((Signed)(x) == INT64_MIN))
#include "vector.h"

/* The four words of four cells, transposed. */
INLINE void transposed(const char *cells, const int32_t *at, Doubles c[4])
{
    for (int word = 0; word < 4; word += 2, cells += 16) {
        __m256d r[2];
        for (int k = 0; k < 2; k++) {
            __m256d first = _mm256_castpd128_pd256(_mm_loadu_pd((const double *)(cells + at[k])));
            r[k] = _mm256_insertf128_pd(first, _mm_loadu_pd((const double *)(cells + at[k + 2])), 1);
        }
        c[word] = _mm256_unpacklo_pd(r[0], r[1]);
        c[word + 1] = _mm256_unpackhi_pd(r[0], r[1]);
    }
}

#include "mrg_vector.h"
#include "pcg_vector.h"
#include "cells_vector.h"
#include "guide_vector.h"
#include "line_vector.h"

INLINE size_t misses(const int64_t *out, size_t n, uint32_t *at)
{
    uint8_t flags[CHUNK / LANES] = {0};
    for (size_t i = 0; i < n / LANES; i++)
        flags[i] = (uint8_t)MISS_BITS(((const Words *)out)[i]);
    return positions(flags, n, at);
}

#include "fused_guide.h"
#include "ars_wide.h"
#include "ars_cells_avx2.h"

static const Aes vaes = {ars_fill, ars_cells, ars_guide, ars_line};
const Variant variant_avx2 = {"avx2", pcg_fill, mrg_fill, cells_map, guide_map, line_map, NULL, pcg_guide, &vaes};
#endif
