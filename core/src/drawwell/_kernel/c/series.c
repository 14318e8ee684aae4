/* A quantile's series: the cells that are made from them, and the draws that no cell can serve.
 *
 * _kernel/series.py is the same arithmetic in NumPy, and explains it. The logarithm and the
 * exponential are written out, since a library's would differ from the twin's in their last bits.
 */
#include <math.h>

#include "kernel.h"

#define EACH(field) {piece[i]->field, piece[i + 1]->field, piece[i + 2]->field, piece[i + 3]->field}
#define CHOSEN(mask, a, b) ((Four)(((FourWords)(mask) & (FourWords)(a)) | (~(FourWords)(mask) & (FourWords)(b))))
#define ROUNDER 0x1.8p52
#define ROOT_HALF_BITS UINT64_C(0x3FE6A09E667F3BCD)
#define NODES 8
#define TOGETHER (CHUNK / NODES) /* cells made at a time */

static const double log_terms[10] = {
    2.8853900817779268, 0.9617966939259756, 0.5770780163555853, 0.4121985831111324,
    0.3205988979753252, 0.2623081892525388, 0.22195308321368667, 0.19235933878519512,
    0.16972882833987804, 0.15186263588304877,
};
static const double exp_terms[14] = {
    1.0, 0.6931471805599453, 0.24022650695910072, 0.05550410866482158, 0.009618129107628477,
    0.0013333558146428443, 0.0001540353039338161, 1.5252733804059841e-05, 1.321548679014431e-06,
    1.01780860092397e-07, 7.054911620801123e-09, 4.4455382718708116e-10, 2.5678435993488206e-11,
    1.3691488853904128e-12,
};
static const double cosines[8] = {
    1.0, 0.9807852804032304, 0.9238795325112867, 0.8314696123025452, 0.7071067811865476,
    0.5555702330196022, 0.3826834323650898, 0.19509032201612828,
};

/* The curved pieces at p. The arrays hold n rounded up to a multiple of four. */
ALWAYS_INLINE void curves_on(const Cells *table, const Piece *const *piece, const double *p, double *x, size_t n)
{
    const Four zero = {0};
    for (size_t i = 0; i < n; i += 4) {
        const Four at = *(const Four *)(p + i), anchor = EACH(anchor), scale = EACH(scale), kind = EACH(logarithmic);
        const FourWords exponent = ((FourWords)at + (ONE_BITS - ROOT_HALF_BITS)) >> 52;
        const Four m = (Four)((FourWords)at - (exponent << 52) + ONE_BITS);
        const Four e = (Four)(exponent | bits_of(0x1p52)) - (0x1p52 + 1023);
        const Four s = (m - 1) / (m + 1), s2 = s * s, s4 = s2 * s2;
        Four even = zero + log_terms[8], odd = zero + log_terms[9];
        for (int k = 6; k >= 0; k -= 2)
            even = even * s4 + log_terms[k], odd = odd * s4 + log_terms[k + 1];
        *(Four *)(x + i) = CHOSEN(kind != 0, (e - anchor) + s * (even + s2 * odd), at - anchor) * scale;
    }
    for (size_t i = 0; i < n; i += 4) {
        const Four t = *(Four *)(x + i), t2 = t * t, t4 = t2 * t2, c0 = EACH(c0), c1 = EACH(c1);
        Four sums[4];
        for (size_t j = 0; j < 4; j++) {
            const Four *row = (const Four *)table->rows + ROW_WIDTH / 4 * (int64_t)piece[i + j]->row;
            sums[j] = row[ROW_WIDTH / 4 - 1];
            for (int k = ROW_WIDTH / 4 - 2; k >= 0; k--)
                sums[j] = sums[j] * t4[j] + row[k];
        }
#define ACROSS(k) ((Four){sums[0][k], sums[1][k], sums[2][k], sums[3][k]})
        const Four rest = (ACROSS(0) + ACROSS(1) * t) + (ACROSS(2) + ACROSS(3) * t) * t2;
        *(Four *)(x + i) = (rest * t + c1) * t + c0;
    }
    for (size_t i = 0; i < n; i += 4) {
        const Four y = *(Four *)(x + i), factor = EACH(factor);
        if (!((bits_of(factor[0]) | bits_of(factor[1]) | bits_of(factor[2]) | bits_of(factor[3])) << 1))
            continue;
        const Four shifted = y + ROUNDER, f = y - (shifted - ROUNDER), f2 = f * f;
        Four even = zero + exp_terms[12], odd = zero + exp_terms[13];
        for (int k = 10; k >= 0; k -= 2)
            even = even * f2 + exp_terms[k], odd = odd * f2 + exp_terms[k + 1];
        const Four power = (Four)(((FourWords)shifted << 52) + ONE_BITS);
        *(Four *)(x + i) = CHOSEN(factor != 0, (even + f * odd) * power * factor, y);
    }
}

/* In place, from floats to the nearest whole numbers. Returns whether any was too near a step. */
ALWAYS_INLINE int rounded_on(double *x, size_t n, int64_t offset, double clear, double share)
{
    FourWords missed = {0};
    for (size_t i = 0; i < n; i += 4) {
        const Four y = *(Four *)(x + i), shifted = y + ROUNDER, miss = (Four)((FourWords){0} + (uint64_t)INT64_MIN);
        const Four off = (Four)((FourWords)(y - (shifted - ROUNDER)) & INT64_MAX), size = (Four)((FourWords)y & INT64_MAX);
        const FourWords sure = (FourWords)(off + size * share < clear);
        *(Four *)(x + i) = CHOSEN(sure, (FourWords)shifted + ((uint64_t)offset - bits_of(ROUNDER)), miss);
        missed |= ~sure;
    }
    return (missed[0] | missed[1] | missed[2] | missed[3]) != 0;
}

FOR_AVX2 static void curves_wide(const Cells *table, const Piece *const *piece, const double *p, double *x, size_t n)
{
    curves_on(table, piece, p, x, n);
}

FOR_AVX2 static int rounded_wide(double *x, size_t n, int64_t offset, double clear, double share)
{
    return rounded_on(x, n, offset, clear, share);
}

static void curves(const Cells *table, const Piece *const *piece, const double *p, double *x, size_t n)
{
    if (table->wide)
        curves_wide(table, piece, p, x, n);
    else
        curves_on(table, piece, p, x, n);
}

int counts_round(int wide, double *x, size_t n, int64_t offset, double clear, double share)
{
    const size_t whole = n - n % 4;
    int missed = wide ? rounded_wide(x, whole, offset, clear, share) : rounded_on(x, whole, offset, clear, share);
    if (whole < n) {
        double last[4] = {0};
        memcpy(last, x + whole, 8 * (n - whole));
        missed |= rounded_on(last, 4, offset, clear, share);
        memcpy(x + whole, last, 8 * (n - whole));
    }
    return missed;
}

static inline int is_curved(const Cells *table, const Piece *piece)
{
    return (piece->row >= 0) & (piece->row < table->n_rows);
}

static inline double on_line(const Piece *piece, double p)
{
    return piece->c1 * ((p - piece->anchor) * piece->scale) + piece->c0;
}

/* The last piece that starts at or before the key: the bits of p, with a sign on the upper side. */
static size_t piece_at(const Cells *table, uint64_t key)
{
    size_t at = 0;
    for (size_t count = table->n_pieces; count > 1; count -= count / 2)
        at += bits_of(table->pieces[at + count / 2].start) <= key ? count / 2 : 0;
    return at;
}

static inline double with_low_bits(double x, double guest, int shift)
{
    return double_of((bits_of(x) & UINT64_MAX << (64 - shift)) | bits_of(guest) >> shift);
}

/* The four words of the cell through the values at its nodes, and a bound on their error. */
static double packed(const double x[NODES], double word[4])
{
    const double *c = cosines, unit = 2 << CELL_BITS, u2 = unit * unit, u3 = u2 * unit, u4 = u2 * u2, u5 = u4 * unit;
    double s[4], d[4];
    for (int j = 0; j < 4; j++)
        s[j] = (x[j] - x[3]) + (x[7 - j] - x[3]), d[j] = x[j] - x[7 - j];
    const double a0 = ((s[0] + s[3]) + (s[1] + s[2])) / 8, a4 = ((s[0] + s[3]) - (s[1] + s[2])) * c[4] / 4;
    const double a2 = ((s[0] - s[3]) * c[2] + (s[1] - s[2]) * c[6]) / 4, a6 = ((s[0] - s[3]) * c[6] - (s[1] - s[2]) * c[2]) / 4;
    const double a1 = (d[0] * c[1] + d[1] * c[3] + d[2] * c[5] + d[3] * c[7]) / 4;
    const double a3 = (d[0] * c[3] - d[1] * c[7] - d[2] * c[1] - d[3] * c[5]) / 4;
    const double a5 = (d[0] * c[5] - d[1] * c[1] + d[2] * c[7] + d[3] * c[3]) / 4;
    const double a7 = (d[0] * c[7] - d[1] * c[5] + d[2] * c[3] - d[3] * c[1]) / 4;
    const double k5 = double_of(bits_of(a5 * (16 * u5)) & UINT64_MAX << C5_SHIFT), b5 = k5 / (16 * u5);
    const double k4 = double_of(bits_of(a4 * (8 * u4)) & UINT64_MAX << C4_SHIFT), b4 = k4 / (8 * u4);
    word[3] = with_low_bits((4 * a3 - 20 * b5) * u3, k4, C4_SHIFT);
    word[2] = with_low_bits((2 * a2 - 8 * b4) * u2, k5, C5_SHIFT);
    const double b3 = (word[3] / u3 + 20 * b5) / 4, b2 = (word[2] / u2 + 8 * b4) / 2;
    word[1] = (a1 - 3 * b3 + 5 * b5) * unit;
    word[0] = (a0 - b2 + b4) + x[3];
    return (fabs(a7) + fabs(a6)) + (fabs(a5 - b5) + fabs(a4 - b4)) + (fabs(a3 - b3) + fabs(a2 - b2));
}

/* Up to TOGETHER cells, by their numbers in the table. */
static void make(const Cells *table, const uint32_t *numbers, double (*words)[4], size_t n)
{
    const Piece *at_node[CHUNK];
    double p[CHUNK], x[CHUNK], middles[TOGETHER], octaves[TOGETHER];
    size_t firsts[TOGETHER], counts[TOGETHER], nodes = 0;
    for (size_t i = 0; i < n; i++) {
        const uint64_t start = (CELL_FIRST - numbers[i] / 2) << CELL_SHIFT, key = start | (uint64_t)numbers[i] << 63;
        octaves[i] = double_of(start >> 52 << 52), middles[i] = double_of(start + CELL_MASK / 2 + 1);
        firsts[i] = piece_at(table, key);
        const int alone = firsts[i] + 1 == table->n_pieces || bits_of(table->pieces[firsts[i] + 1].start) > key + CELL_MASK;
        counts[i] = alone ? 1 : piece_at(table, key + CELL_MASK) - firsts[i] + 1;
        if (counts[i] == 1 && is_curved(table, table->pieces + firsts[i])) {
            for (size_t j = 0; j < NODES; j++) {
                const double node = j < 4 ? cosines[2 * j + 1] : -cosines[15 - 2 * j];
                at_node[nodes] = table->pieces + firsts[i];
                p[nodes++] = middles[i] + octaves[i] * (node / (2 << CELL_BITS));
            }
        }
    }
    curves(table, at_node, p, x, nodes);
    const double *values = x;
    for (size_t i = 0; i < n; i++) {
        const Piece *piece = table->pieces + firsts[i];
        double *word = words[i], error = 0, reach;
        if (counts[i] == 1 && is_curved(table, piece)) {
            error = packed(values, word);
            reach = (fabs(values[0] - word[0]) + fabs(values[7] - word[0])) * 0.6 + 2 * error;
            values += NODES;
        } else {
            word[0] = on_line(piece, middles[i]), word[1] = piece->c1 * piece->scale * octaves[i];
            word[2] = word[3] = 0;
            reach = fabs(word[1]) * (1.000001 / (2 << CELL_BITS));
        }
        const double least = fabs(word[0]) - reach, size = least > table->floor ? least : table->floor;
        const int usable = counts[i] == 1 && error <= piece->spare * size && fabs(word[0]) + reach < INFINITY
                        && table->low <= word[0] - reach && word[0] + reach <= table->high;
        if (!usable)
            word[0] = NAN, word[1] = (double)(int64_t)firsts[i], word[2] = (double)(int64_t)counts[i], word[3] = 0;
    }
}

void cells_make(const Cells *table, size_t first, double (*words)[4], size_t total)
{
    uint32_t numbers[TOGETHER];
    for (size_t done = 0; done < total; done += TOGETHER) {
        const size_t n = total - done < TOGETHER ? total - done : TOGETHER;
        for (size_t i = 0; i < n; i++)
            numbers[i] = (uint32_t)(first + done + i);
        make(table, numbers, words + done, n);
    }
}

/* One step of a binary search among `count` pieces. It changes nothing once there is one. */
static inline const Piece *narrowed(const Piece *piece, int64_t *count, double p)
{
    const int64_t half = *count >> 1;
    *count -= half;
    return piece + (-(int64_t)(fabs(piece[half].start) <= p) & half);
}

static inline const Piece *piece_of(const Cells *table, const double *cell, double p)
{
    static const Piece none = {.c0 = NAN, .row = -1};
    if (!(cell[1] >= 0 && cell[2] >= 1 && cell[1] + cell[2] <= (double)(int64_t)table->n_pieces))
        return &none;
    const Piece *piece = table->pieces + (int64_t)cell[1];
    int64_t count = (int64_t)cell[2];
    if (count > 8) { /* many pieces are often of equal width, as in an empirical distribution */
        const double share = (double)(int64_t)(bits_of(p) & CELL_MASK) / (double)(CELL_MASK + 1);
        const Piece *near = piece + (int64_t)(share * (double)(count - 4));
        if (fabs(near->start) <= p && p < fabs(near[4].start))
            piece = near, count = 4;
    }
    do { /* two steps serve nearly every cell, so this loop is seldom mispredicted */
        piece = narrowed(narrowed(piece, &count, p), &count, p);
    } while (count > 1);
    return piece;
}

static inline double clamped(const Cells *table, double x)
{
    x = table->low > x ? table->low : x;
    return table->high < x ? table->high : x;
}

/* Draws beyond the cells that are made. Each is served by a cell of its own, or listed in `left`. */
static size_t by_new_cells(const Cells *table, const double *u, double *out, const uint32_t *at, size_t total,
                           uint32_t *left, const Piece **pieces)
{
    size_t count = 0;
    for (size_t done = 0; done < total; done += TOGETHER, at += TOGETHER) {
        const size_t n = total - done < TOGETHER ? total - done : TOGETHER;
        uint32_t numbers[TOGETHER];
        double words[TOGETHER][4];
        for (size_t i = 0; i < n; i++)
            numbers[i] = (uint32_t)(2 * cell_number(nearer_tail(u[at[i]]))) + (uint32_t)((u[at[i]] > 0.5) ^ table->flip);
        make(table, numbers, words, n);
        for (size_t i = 0; i < n; i++) {
            const double p = nearer_tail(u[at[i]]), x = out[at[i]] = in_cell(words[i], p);
            if (x != x)
                pieces[count] = piece_of(table, words[i], p), left[count++] = at[i];
        }
    }
    return count;
}

/* In several passes, whose shorter chains of dependent steps overlap better. */
int cells_fix(const Cells *shared, const double *u, double *out, const uint32_t *at, size_t n)
{
    if (!n)
        return 0;
    const Cells table = *shared;
    const double n_pieces = (double)(int64_t)table.n_pieces;
    const int mostly_curves = 4 * table.n_rows >= n_pieces; /* or else the test below is mispredicted */
    const Piece *pieces[CHUNK], *curved[CHUNK + 4];
    uint32_t left[CHUNK], unmade[CHUNK], where[CHUNK];
    double p[CHUNK + 4], x[CHUNK + 4];
    size_t count = 0, n_unmade = 0, n_curved = 0;
    int missed = 0;
    for (size_t i = 0; i < n; i++) {
        const double v = u[at[i]], q = nearer_tail(v), *cell = cell_of(&table, v, q);
        if (mostly_curves && bits_of(cell[2]) == ONE_BITS && bits_of(cell[1]) < bits_of(n_pieces)
            && is_curved(&table, curved[n_curved] = table.pieces + (int64_t)cell[1]))
            p[n_curved] = q, where[n_curved++] = at[i];
        else if (cell_number(q) >= table.last_cell && cell_number(q) < OCTAVES << CELL_BITS)
            unmade[n_unmade++] = at[i];
        else
            pieces[count] = piece_of(&table, cell, q), left[count++] = at[i];
    }
    count += by_new_cells(shared, u, out, unmade, n_unmade, left + count, pieces + count);
    for (size_t i = 0; i < count; i++) {
        const double q = nearer_tail(u[left[i]]), line = out[left[i]] = clamped(&table, on_line(pieces[i], q));
        missed |= line != line;
        curved[n_curved] = pieces[i], p[n_curved] = q, where[n_curved] = left[i];
        n_curved += (size_t)is_curved(&table, pieces[i]);
    }
    if (!n_curved)
        return missed;
    for (size_t i = n_curved; i % 4; i++)
        curved[i] = curved[0], p[i] = p[0];
    curves(shared, curved, p, x, n_curved);
    for (size_t i = 0; i < n_curved; i++) {
        out[where[i]] = clamped(&table, x[i]);
        missed |= x[i] != x[i];
    }
    return missed;
}
