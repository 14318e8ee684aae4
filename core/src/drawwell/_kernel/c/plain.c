/* Plain C, for any processor: two draws at a time, which the compiler maps to SSE2 or NEON. */
#include "kernel.h"

#define TARGET
#define LANES 2
#define SELECT(mask, a, b) (((mask) & (a)) | (~(mask) & (b)))
#define HIGH32(a, b) ((Halves){((Halves)(a))[1], ((Halves)(a))[3], ((Halves)(b))[1], ((Halves)(b))[3]})
#define MIN32(a, b) SELECT((Halves)((a) < (b)), a, b)
#define FOLD(u) SELECT((Words)((u) > 0.5), (Words)((u) - 1), (Words)(u))
#define NAN_BITS(x) (((x)[0] != (x)[0]) | ((x)[1] != (x)[1]) << 1)
#define MISS_BITS(x) (((x)[0] == INT64_MIN) | ((x)[1] == INT64_MIN) << 1)
#include "vector.h"

INLINE void transposed(const char *cells, const int32_t *at, Doubles c[4])
{
    for (int word = 0; word < 4; word++)
        c[word] = (Doubles){((const double *)(cells + at[0]))[word], ((const double *)(cells + at[1]))[word]};
}

#include "cells_vector.h"
#include "guide_vector.h"
#include "line_vector.h"

const Variant variant_plain = {"c", pcg_fill_plain, mrg_fill_plain, cells_map, guide_map, line_map, NULL, NULL, NULL};
