/* An engine and a table of cells in one loop, for AVX-512. With AVX2, PCG is faster on its own.
 *
 * Look-ups wait on memory and PCG on arithmetic, so together they take less time than in turn: the
 * loop maps one chunk while it makes the next. The engine's words go to the table without becoming
 * uniforms first. Only the few draws that need fixing get theirs. One vector of PCG's state is
 * enough here, and more would not fit in the registers.
 */

typedef struct {
    _Alignas(64) double p[CHUNK]; /* FOLD of each uniform, times 2^64 */
    int32_t at[CHUNK];            /* each cell's byte offset from the origin of the Grid */
} Located;

/* With a float's top half rotated left by two, its upper 16 bits are the rest of the exponent and
 * the cell's number in its octave, and bit 1 is the sign. One multiply-add makes them an offset. */
typedef struct {
    const char *origin;
    __m512i least, strides;
} Grid;

INLINE Grid grid_of(const Cells *table)
{
    const uint64_t first = (CELL_FIRST + (64 << CELL_BITS)) & 0xFFFF;
    const uint64_t least = table->last_cell < first ? first - table->last_cell : 0;
    return (Grid){
        (const char *)((uintptr_t)table->cells + 64 * first + 32 * (uint64_t)table->flip),
        _mm512_set1_epi32((int32_t)(least << 16)),
        _mm512_set1_epi32(-64 * 65536 + (table->flip ? 65536 - 16 : 16)),
    };
}
_Static_assert(CELL_BITS == 6, "ten bits of exponent and the cell's number must fill 16 bits");

/* Read as a signed number, a word is already folded: it is u below a half, and u - 1 above. */
INLINE void locate_words(const Words words[2], const Grid *grid, Located *to, size_t i)
{
    Doubles p[2];
    UNROLLED for (int j = 0; j < 2; j++) {
        Signed odd = (Signed)((words[j] | 0x800) & ~UINT64_C(0x7FF));
        p[j] = ((Doubles *)(to->p + i))[j] = __builtin_convertvector(odd, Doubles);
    }
    __m512i rotated = _mm512_max_epu32(_mm512_rol_epi32((__m512i)HIGH32(p[0], p[1]), 2), grid->least);
    *(Halves *)(to->at + i) = (Halves)_mm512_madd_epi16((__m512i)((Halves)rotated & 0xFFFF0002), grid->strides);
}

TARGET static int fix_located(const Cells *table, const Located *from, double *out, size_t n)
{
    uint32_t at[CHUNK + 2 * LANES];
    double u[CHUNK];
    const size_t count = unserved(out, n, 0, at);
    for (size_t i = 0; i < count; i++)
        u[at[i]] = from->p[at[i]] * 0x1p-64 + (double)(bits_of(from->p[at[i]]) >> 63);
    return cells_fix(table, u, out, at, count);
}

/* Writes FUSED_STEP draws from `first` on, and clears a bit of `served` if one is NaN. */
INLINE __mmask8 map_located(const Grid *grid, const Located *from, double *out, size_t first, __mmask8 served)
{
    Doubles x[2];
    UNROLLED for (size_t j = 0; j < 2; j++) {
        const size_t i = first + LANES * j;
        ask_early(out + i);
        Doubles t = place_in_cell(*(const Words *)(from->p + i));
        evaluate((const double *)grid->origin, from->at + i, &t, x + j, 1);
        *(Doubles *)(out + i) = x[j];
    }
    return _mm512_mask_cmp_pd_mask(served, x[0], x[1], _CMP_ORD_Q);
}

/* A macro, since the two engines need different targets. MAKE fills `words`. */
#define RUN_CELLS(MAKE)                                                                    \
    const Grid grid = grid_of(table);                                                      \
    Located chunks[2], *now = chunks, *next = chunks + 1;                                  \
    Words words[2];                                                                        \
    for (size_t i = 0; i < CHUNK; i += FUSED_STEP)                                         \
        MAKE, locate_words(words, &grid, now, i);                                          \
    for (size_t n; (n = total < CHUNK ? total : CHUNK); total -= n, out += n, missed++) {  \
        __mmask8 served = 0xFF;                                                            \
        for (size_t i = 0; i < n; i += FUSED_STEP) {                                       \
            MAKE, locate_words(words, &grid, next, i);                                     \
            served = map_located(&grid, now, out, i, served);                              \
        }                                                                                  \
        if (served != 0xFF)                                                                \
            *missed = (char)fix_located(table, now, out, n);                               \
        Located *spent = now;                                                              \
        now = next, next = spent;                                                          \
    }

TARGET static void pcg_cells(const Cells *table, Pcg *pcg, double *out, size_t total, char *missed)
{
    Lanes lanes;
    lanes_load(&lanes, pcg, LANES);
    RUN_CELLS((words[0] = lanes_next(&lanes, 0), words[1] = lanes_next(&lanes, 0)))
}

WIDE static void ars_cells(const Cells *table, const Ars *ars, u128 position, double *out, size_t total, char *missed)
{
    Wide wide = widened(ars, position, 0);
    RUN_CELLS(next_words(&wide, words))
}
