/* ARS and a table of cells in one loop, for AVX2. */

typedef struct {
    _Alignas(64) double p[CHUNK]; /* FOLD of each uniform */
    int32_t at[CHUNK];            /* each cell's byte offset from the origin, in the order of `place_of` */
} Located;

/* A shuffle works within the halves of a vector, so it interleaves two vectors' offsets. */
INLINE int place_of(int vector, int lane) { return vector / 2 * 8 + vector % 2 * 2 + lane / 2 * 4 + lane % 2; }

/* A float's top 18 bits are its sign, a zero, and 16 that number its cell. As two short integers,
 * one multiply-add makes them an offset. */
typedef struct {
    const char *origin;
    __m256i least, strides;
} Grid;
_Static_assert(CELL_BITS == 6, "ten bits of exponent and the cell's number must fill 16 bits");

INLINE Grid grid_of(const Cells *table)
{
    const uint64_t least = CELL_FIRST - (table->last_cell < 64 * 64 ? table->last_cell : 64 * 64);
    return (Grid){
        (const char *)((uintptr_t)table->cells - 64 * (65536 - CELL_FIRST) + 32 * (uint64_t)table->flip),
        _mm256_set1_epi32((int32_t)least),
        _mm256_set1_epi32((table->flip ? -16 : 16) * 65536 + 65536 - 64),
    };
}

/* Read as a signed number, a word is already folded: it is u below a half, and u - 1 above. */
WIDE_INLINE void locate_words(Wide *wide, const Grid *grid, Located *to, size_t i)
{
    Words words[STEP_VECTORS];
    Doubles p[STEP_VECTORS];
    next_words(wide, words);
    UNROLLED for (int k = 0; k < STEP_VECTORS; k++)
        ((Doubles *)(to->p + i))[k] = p[k] = (Doubles)(words[k] >> 12 ^ bits_of(1.5)) - 1.5 + 0x1p-53;
    UNROLLED for (int k = 0; k < STEP_VECTORS; k += 2) {
        const Halves top = (Halves)_mm256_shuffle_ps((__m256)p[k], (__m256)p[k + 1], 0xDD) >> (CELL_SHIFT - 32);
        const __m256i offsets = _mm256_madd_epi16(_mm256_max_epu16((__m256i)top, grid->least), grid->strides);
        *(Halves *)(to->at + i + LANES * (size_t)k) = (Halves)offsets;
    }
}

TARGET static int fix_located(const Cells *table, const Located *from, double *out, size_t n)
{
    uint8_t flags[CHUNK / LANES] = {0};
    uint32_t at[CHUNK];
    double u[CHUNK];
    for (size_t i = 0; i < n / LANES; i++)
        flags[i] = (uint8_t)NAN_BITS(((const Doubles *)out)[i]);
    const size_t count = positions(flags, n, at);
    for (size_t i = 0; i < count; i++)
        u[at[i]] = from->p[at[i]] + (double)(bits_of(from->p[at[i]]) >> 63);
    return cells_fix(table, u, out, at, count);
}

WIDE static void ars_cells(const Cells *table, const Ars *ars, u128 position, double *out, size_t total, char *missed)
{
    const Grid grid = grid_of(table);
    Wide wide = widened(ars, position, 0);
    Located chunks[2], *now = chunks, *next = chunks + 1;
    for (size_t i = 0; i < CHUNK; i += FUSED_STEP)
        locate_words(&wide, &grid, now, i);
    for (size_t n; (n = total < CHUNK ? total : CHUNK); total -= n, out += n, missed++) {
        Words failed = {0};
        for (size_t i = 0; i < n; i += FUSED_STEP) {
            Doubles t[STEP_VECTORS], x[STEP_VECTORS];
            int32_t at[FUSED_STEP];
            locate_words(&wide, &grid, next, i);
            ask_early(out + i), ask_early(out + i + 8);
            UNROLLED for (int k = 0; k < STEP_VECTORS; k++) {
                t[k] = place_in_cell(((const Words *)(now->p + i))[k]);
                UNROLLED for (int lane = 0; lane < LANES; lane++)
                    at[LANES * k + lane] = ((volatile int32_t *)now->at + i)[place_of(k, lane)];
            }
            evaluate((const double *)grid.origin, at, t, x, STEP_VECTORS);
            UNROLLED for (int k = 0; k < STEP_VECTORS; k++)
                ((Doubles *)(out + i))[k] = x[k];
            UNROLLED for (int k = 0; k < STEP_VECTORS; k += 2)
                failed |= (Words)_mm256_cmp_pd(x[k], x[k + 1], _CMP_UNORD_Q);
        }
        if (_mm256_movemask_pd((__m256d)failed))
            *missed = (char)fix_located(table, now, out, n);
        Located *spent = now;
        now = next, next = spent;
    }
}
