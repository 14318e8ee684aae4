/* PCG and a guide table in one loop, which looks up one chunk while it makes the next.
 *
 * A bucket is the top bits of a word. Scalar code looks it up, and leaves the vector units to PCG.
 * The includer defines `misses`, which lists the positions that hold MISS.
 */
#define GUIDE_LANES 8

TARGET static int fix_words(const Guide *table, const uint64_t *words, int64_t *out, size_t n)
{
    uint32_t at[CHUNK + 2 * LANES];
    double u[CHUNK];
    const size_t count = misses(out, n, at);
    for (size_t i = 0; i < count; i++)
        u[at[i]] = uniform_of(table->flip ? ~words[at[i]] : words[at[i]]);
    return guide_fix(table, u, out, at, count);
}

TARGET static void pcg_guide(const Guide *table, Pcg *pcg, int64_t *out, size_t total, char *missed)
{
    const int64_t *direct = table->direct;
    const uint64_t flip = -(uint64_t)table->flip;
    const int shift = __builtin_clzll(table->n_guide) + 1;
    _Alignas(64) uint64_t chunks[2][CHUNK], *now = chunks[0], *next = chunks[1];
    Lanes lanes;
    lanes_load(&lanes, pcg, GUIDE_LANES);
    for (size_t i = 0; i < CHUNK; i += GUIDE_LANES)
        UNROLLED for (int k = 0; k < GUIDE_LANES / LANES; k++)
            ((Words *)(now + i))[k] = lanes_next(&lanes, k) ^ flip;
    for (size_t n; (n = total < CHUNK ? total : CHUNK); total -= n, out += n, missed++) {
        for (size_t first = 0; first < n; first += GUIDE_LANES)
            UNROLLED for (int k = 0; k < GUIDE_LANES / LANES; k++) {
                const size_t i = first + LANES * (size_t)k;
                *(Words *)(next + i) = lanes_next(&lanes, k) ^ flip;
                if (k == 0)
                    ask_early(out + i);
                UNROLLED for (size_t j = 0; j < LANES; j++)
                    ((volatile int64_t *)out + i)[j] = direct[(now + i)[j] >> shift];
            }
        *missed = (char)fix_words(table, now, out, n);
        uint64_t *spent = now;
        now = next, next = spent;
    }
}
