/* A table of cells, for any vector width. The includer defines `transposed`. */

/* The bits of failed draws, one byte for each vector, as a list of positions. */
INLINE size_t positions(const uint8_t *flags, size_t n, uint32_t *at)
{
    size_t count = 0;
    for (size_t i = 0; i < n; i += 8 * LANES) {
        uint64_t word;
        for (memcpy(&word, flags + i / LANES, 8); word; word &= word - 1) {
            unsigned bit = (unsigned)__builtin_ctzll(word);
            at[count++] = (uint32_t)i + bit / 8 * LANES + bit % 8;
        }
    }
    return count;
}

INLINE Doubles place_in_cell(Words p)
{
    return (Doubles)((p & CELL_MASK) | ONE_BITS) - CELL_MIDDLE;
}

/* For two vectors of uniforms: the byte offset of each one's cell, and its place in that cell. */
INLINE void locate(const Cells *table, const double *u, uint32_t *at, double *t)
{
    const uint32_t shift = CELL_SHIFT - 32 - 6, side = 32 * (uint32_t)table->flip;
    const uint32_t first = ((uint32_t)CELL_FIRST << 6 | side) << shift;
    const Halves last = (Halves){0} + ((uint32_t)table->last_cell << 6 | side);
    Words p[2];
    for (int k = 0; k < 2; k++) {
        p[k] = FOLD(((const Doubles *)u)[k]);
        ((Doubles *)t)[k] = place_in_cell(p[k]);
    }
    Halves high = HIGH32(p[0], p[1]);
    Halves cell = (first - (high & INT32_MAX & ~(uint32_t)(CELL_MASK >> 32))) >> shift;
    *(Halves *)at = MIN32(cell, last) ^ (high >> 26 & 32);
}

/* Each step of a polynomial waits on the last, so several vectors take their steps side by side. */
#define ABREAST 4

/* For up to ABREAST vectors. NaN where a cell cannot serve its draw. */
INLINE void evaluate(const double *cells, const int32_t *at, const Doubles *t, Doubles *x, int count)
{
    Doubles c[ABREAST][5];
    UNROLLED for (int k = 0; k < count; k++) {
        transposed((const char *)cells, at + LANES * k, c[k]);
        c[k][4] = (Doubles)((Words)c[k][3] << C4_SHIFT), x[k] = (Doubles)((Words)c[k][2] << C5_SHIFT);
    }
    UNROLLED for (int degree = 4; degree >= 0; degree--)
        UNROLLED for (int k = 0; k < count; k++)
            x[k] = x[k] * t[k] + c[k][degree];
}

TARGET static int cells_map(const Cells *shared, const double *u, double *out, size_t n)
{
    const Cells table = *shared;
    const size_t whole = n - n % (ABREAST * LANES);
    _Alignas(64) uint32_t at[CHUNK];
    _Alignas(64) double t[CHUNK];
    uint8_t flags[CHUNK / LANES] = {0};
    for (size_t i = 0; i < whole; i += 2 * LANES)
        locate(&table, u + i, at + i, t + i);
    for (size_t i = 0; i < whole; i += ABREAST * LANES) {
        Doubles x[ABREAST];
        for (size_t line = 0; line < ABREAST * LANES; line += 8)
            ask_early(out + i + line);
        evaluate(table.cells, (const int32_t *)at + i, (const Doubles *)(t + i), x, ABREAST);
        UNROLLED for (size_t k = 0; k < ABREAST; k++) {
            ((Doubles *)(out + i))[k] = x[k];
            flags[i / LANES + k] = (uint8_t)NAN_BITS(x[k]);
        }
    }
    return cells_fix(shared, u, out, at, positions(flags, whole, at))
         | cells_map_plain(shared, u + whole, out + whole, n - whole);
}
