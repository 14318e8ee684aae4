/* From uniforms to draws one at a time: the rare cases and the ragged ends of every variant. */
#include <math.h>

#include "kernel.h"

static inline double clamped_polynomial(const Cells *table, const double *c, double t)
{
    double x = c[7];
    for (int k = 6; k >= 0; k--)
        x = x * t + c[k];
    x = table->low > x ? table->low : x;
    return table->high < x ? table->high : x;
}

static inline double folded(double u)
{
    return u < 1 - u ? u : 1 - u;
}

static inline const double *cell_of(const Cells *table, double u, double p)
{
    uint64_t cell = CELL_FIRST - (bits_of(p) >> CELL_SHIFT);
    cell = cell < table->last_cell ? cell : table->last_cell;
    return table->cells + 4 * (2 * cell + (uint64_t)((u > 0.5) ^ table->flip));
}

/* One step of a binary search among `count` pieces. It changes nothing once there is one. */
static inline const double *narrowed(const double *piece, int64_t *count, double p)
{
    int64_t half = PIECE_WIDTH * (*count >> 1);
    *count -= *count >> 1;
    return piece + (-(int64_t)(piece[half] <= p) & half);
}

static inline const double *piece_of(const Cells *table, double u, double p)
{
    static const double none[PIECE_WIDTH] = {0, 0, 0, NAN};
    const double *cell = cell_of(table, u, p);
    if (!(cell[1] >= 0 && cell[2] >= 1 && cell[1] + cell[2] <= (double)(int64_t)table->n_pieces))
        return none;
    const double *piece = table->pieces + PIECE_WIDTH * (int64_t)cell[1];
    int64_t count = (int64_t)cell[2];
    if (count > 8) { /* many pieces are often of equal width, as in an empirical law */
        double share = (double)(int64_t)(bits_of(p) & CELL_MASK) / (double)(CELL_MASK + 1);
        const double *near = piece + PIECE_WIDTH * (int64_t)(share * (double)(count - 4));
        if (near[0] <= p && p < near[4 * PIECE_WIDTH])
            piece = near, count = 4;
    }
    do { /* two steps serve nearly every cell, so this loop is seldom mispredicted */
        piece = narrowed(narrowed(piece, &count, p), &count, p);
    } while (count > 1);
    return piece;
}

/* In two passes, whose shorter chains of dependent steps overlap better. */
int cells_mend(const Cells *shared, const double *u, double *out, const uint32_t *at, size_t n)
{
    const Cells table = *shared;
    const double *pieces[CHUNK];
    double p[CHUNK];
    int missed = 0;
    for (size_t i = 0; i < n; i++) {
        p[i] = folded(u[at[i]]);
        pieces[i] = piece_of(&table, u[at[i]], p[i]);
    }
    for (size_t i = 0; i < n; i++) {
        const double *piece = pieces[i];
        double x = out[at[i]] = clamped_polynomial(&table, piece + 3, (p[i] - piece[1]) * piece[2]);
        missed |= x != x;
    }
    return missed;
}

int cells_map_plain(const Cells *shared, const double *u, double *out, size_t n)
{
    const Cells table = *shared;
    uint32_t failed[CHUNK];
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        double p = folded(u[i]), t = double_of(ONE_BITS | (bits_of(p) & CELL_MASK)) - CELL_MIDDLE;
        const double *c = cell_of(&table, u[i], p);
        double c4 = double_of(bits_of(c[3]) << C4_SHIFT), c5 = double_of(bits_of(c[2]) << C5_SHIFT);
        double x = out[i] = ((((c5 * t + c4) * t + c[3]) * t + c[2]) * t + c[1]) * t + c[0];
        failed[count] = (uint32_t)i;
        count += x != x;
    }
    return cells_mend(shared, u, out, failed, count);
}

static inline size_t bucket_of(const Guide *table, double v)
{
    return (size_t)(int64_t)(v * (double)(int64_t)table->n_guide) & (table->n_guide - 1);
}

int guide_mend(const Guide *table, const double *u, int64_t *out, const uint32_t *at, size_t n)
{
    const size_t last = table->n_levels - 1;
    int missed = 0;
    for (size_t i = 0; i < n; i++) {
        double v = table->flip ? 1 - u[at[i]] : u[at[i]];
        size_t k = (uint32_t)table->guide[bucket_of(table, v)];
        k = k < last ? k : last;
        k += (v > table->levels[k]) & (k < last); /* nearly always enough, and never mispredicted */
        while (v > table->levels[k] && k < last)
            k++;
        out[at[i]] = table->values[k];
        missed |= table->values[k] == INT64_MIN;
    }
    return missed;
}

int guide_map_plain(const Guide *shared, const double *u, int64_t *out, size_t n)
{
    const Guide table = *shared;
    uint32_t failed[CHUNK];
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        out[i] = table.direct[bucket_of(&table, table.flip ? 1 - u[i] : u[i])];
        if (__builtin_expect(out[i] == INT64_MIN, 0))
            failed[count++] = (uint32_t)i;
    }
    return guide_mend(shared, u, out, failed, count);
}
