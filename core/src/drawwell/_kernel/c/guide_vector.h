/* A guide table, for any vector width. Single loads are faster than the gather instructions. */
INLINE uint8_t look_up(const Guide *table, const uint32_t *at, int64_t *out)
{
    Signed values;
    for (int k = 0; k < LANES; k++)
        values[k] = table->direct[at[k]];
    *(Words *)out = (Words)values;
    return (uint8_t)MISS_BITS(values);
}

TARGET static int guide_map(const Guide *shared, const double *u, int64_t *out, size_t n)
{
    typedef int32_t Buckets __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
    const Guide table = *shared;
    const size_t whole = n - n % LANES;
    _Alignas(64) uint32_t at[CHUNK];
    uint8_t flags[CHUNK / LANES] = {0};
    for (size_t i = 0; i < whole; i += LANES) {
        Doubles v = *(const Doubles *)(u + i);
        if (table.flip)
            v = 1 - v;
        Buckets bucket = __builtin_convertvector(v * (double)table.n_guide, Buckets);
        *(Buckets *)(at + i) = bucket & (int32_t)((table.n_guide - 1) & INT32_MAX);
    }
    for (size_t i = 0; i < whole; i += LANES)
        flags[i / LANES] = look_up(&table, at + i, out + i);
    return guide_fix(shared, u, out, at, positions(flags, whole, at))
         | guide_map_plain(shared, u + whole, out + whole, n - whole);
}
