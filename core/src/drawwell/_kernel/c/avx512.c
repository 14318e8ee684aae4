/* Eight draws at a time. */
#include "kernel.h"

#ifdef DW_X86
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,bmi2,popcnt")))
#define WIDE __attribute__((target("avx512f,avx512dq,avx512vl,avx512bw,bmi2,popcnt,aes,vaes")))
#define AES(step, a, key) ((Words)_mm512_##step##_epi128((__m512i)(a), (__m512i)(key)))
#define LANES 8
#define PCG_LANES 32
#define MUL32(a, b) ((Words)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))
#define JOIN32(a, b) ((Words)_mm512_mask_shuffle_epi32((__m512i)(a), 0xAAAA, (__m512i)(b), _MM_PERM_CCAA))
#define ODD _mm512_set_epi32(31, 29, 27, 25, 23, 21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1)
#define HIGH32(a, b) ((Halves)_mm512_permutex2var_epi32((__m512i)(a), ODD, (__m512i)(b)))
#define MIN32(a, b) ((Halves)_mm512_min_epu32((__m512i)(a), (__m512i)(b)))
#define FOLD(u) ((Words)_mm512_range_pd(u, (u) - 1, 6))
#define NAN_BITS(x) _mm512_cmp_pd_mask(x, x, _CMP_UNORD_Q)
#define MISS_BITS(x) _mm512_cmpeq_epi64_mask((__m512i)(x), _mm512_set1_epi64(INT64_MIN))
#include "vector.h"

/* The four words of eight cells, transposed. Whole loads and shuffles beat gathers. */
INLINE void transposed(const char *cells, const int32_t *at, Doubles c[4])
{
    const __m512i even = _mm512_set_epi64(13, 12, 5, 4, 9, 8, 1, 0);
    const __m512i odd = _mm512_set_epi64(15, 14, 7, 6, 11, 10, 3, 2);
    __m512d r[4];
    for (int k = 0; k < 4; k++) {
        __m512d first = _mm512_castpd256_pd512(_mm256_loadu_pd((const double *)(cells + at[k])));
        r[k] = _mm512_insertf64x4(first, _mm256_loadu_pd((const double *)(cells + at[k + 4])), 1);
    }
    __m512d a = _mm512_unpacklo_pd(r[0], r[1]), b = _mm512_unpackhi_pd(r[0], r[1]);
    __m512d d = _mm512_unpacklo_pd(r[2], r[3]), e = _mm512_unpackhi_pd(r[2], r[3]);
    c[0] = _mm512_permutex2var_pd(a, even, d);
    c[1] = _mm512_permutex2var_pd(b, even, e);
    c[2] = _mm512_permutex2var_pd(a, odd, d);
    c[3] = _mm512_permutex2var_pd(b, odd, e);
}

/* Lists the positions that hold NaN, or MISS if `whole`, with no branch to mispredict. */
INLINE size_t unserved(const void *out, size_t n, int whole, uint32_t *at)
{
    Halves index = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    size_t count = 0;
    for (const Words *x = out; x < (const Words *)out + n / LANES; x += 2, index += 2 * LANES) {
        __mmask16 failed = whole ? _mm512_kunpackb(MISS_BITS(x[1]), MISS_BITS(x[0]))
                                 : _mm512_kunpackb(NAN_BITS((Doubles)x[1]), NAN_BITS((Doubles)x[0]));
        *(Halves *)(at + count) = (Halves)_mm512_mask_compress_epi32((__m512i)index, failed, (__m512i)index);
        count += (size_t)__builtin_popcount(failed);
    }
    return count;
}

INLINE size_t misses(const int64_t *out, size_t n, uint32_t *at)
{
    return unserved(out, n, 1, at);
}

#include "mrg_vector.h"
#include "pcg_vector.h"
#include "cells_vector.h"
#include "guide_vector.h"
#include "line_vector.h"
#include "fused_guide.h"
#include "ars_wide.h"
#include "fused_cells.h"

static const Aes vaes = {ars_fill, ars_cells, ars_guide, ars_line};
const Variant variant_avx512 = {"avx512", pcg_fill, mrg_fill, cells_map, guide_map, line_map, pcg_cells, pcg_guide, &vaes};
#endif
