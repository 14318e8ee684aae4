/* From uniforms to draws one at a time: the rare cases and the ragged ends of every variant. */
#include "kernel.h"

int cells_map_plain(const Cells *shared, const double *u, double *out, size_t n)
{
    const Cells table = *shared;
    uint32_t failed[CHUNK];
    size_t count = 0;
    for (size_t i = 0; i < n; i++) {
        const double p = nearer_tail(u[i]), x = out[i] = in_cell(cell_of(&table, u[i], p), p);
        failed[count] = (uint32_t)i;
        count += x != x;
    }
    return cells_fix(shared, u, out, failed, count);
}

static inline size_t bucket_of(const Guide *table, double v)
{
    return (size_t)(int64_t)(v * (double)(int64_t)table->n_guide) & (table->n_guide - 1);
}

int guide_fix(const Guide *table, const double *u, int64_t *out, const uint32_t *at, size_t n)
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
    return guide_fix(shared, u, out, failed, count);
}
